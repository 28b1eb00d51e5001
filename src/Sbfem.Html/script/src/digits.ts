// Numbers as text, the same in every locale.
import type { PageData } from "./data";
import type { Vector3 } from "./libraries";

/** Rounded to a power of ten, with no digit below that. */
export function toPlace(value: number, place: number): string {
  const units = Math.round(value / 10 ** place);
  if (units === 0) return "0";

  const rounded = units * 10 ** place;
  if (Math.abs(rounded) >= 1e-3 && (Math.abs(rounded) < 1e6 || place <= 0)) return rounded.toFixed(Math.max(0, -place));
  return rounded.toExponential(Math.min(15, `${Math.abs(units)}`.length - 1)).replace("e+", "e");
}

/** To so many digits of a span, without the zeros at the end. */
export function within(value: number, span: number, digits: number): string {
  const text = toPlace(value, Math.floor(Math.log10(span > 0 ? span : 1)) + 1 - digits);
  return text.includes(".") ? text.replace(/\.?0*(e|$)/, "$1") : text;
}

export function brief(value: number, digits = 4): string {
  return within(value, Math.abs(value), digits);
}

export function coordinate(page: PageData, axis: number, value: number): string {
  return within(page.centre[axis] + page.size * value, page.size, 5);
}

export function placeText(page: PageData, at: Vector3): string {
  const parts = at.toArray().slice(0, page.dimension);
  return `(${parts.map((value, axis) => coordinate(page, axis, value)).join(", ")})`;
}

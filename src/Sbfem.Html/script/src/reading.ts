// The value under the pointer. It is interpolated between samples, and has only the digits that this and the solution leave.
import type { Hit } from "./body";
import { brief, toPlace } from "./digits";
import { isDerivative } from "./fields";
import { type Frame, overshoot } from "./frame";
import type { Layer } from "./layer";
import { Matrix3 } from "./libraries";

/**
 * How far the linear interpolation in a simplex may be off. Continued to the far corner of a neighbour, it misses the sample
 * there by some amount. For a parabola that is eight times the greatest error within the simplex; a quarter is taken.
 */
function doubt(layer: Layer, values: Float64Array, simplex: number): number {
  const own = layer.simplex(simplex);
  const origin = layer.point(own[0]);
  const sides = own.slice(1).map((point) => layer.point(point).sub(origin));
  if (sides.length === 2) sides.push(sides[0].clone().cross(sides[1]).normalize());
  const toWeights = new Matrix3().fromArray(sides.flatMap((side) => side.toArray())).invert();
  const rises = own.slice(1).map((point) => values[point] - values[own[0]]);

  const misses: number[] = [];
  const { simplices, corners } = layer;
  const isOwn = new Uint8Array(values.length);
  for (const point of own) isOwn[point] = 1;
  for (let s = 0; s < simplices.length; s += corners) {
    let shared = 0;
    for (let k = s; k < s + corners; k++) shared += isOwn[simplices[k]];
    if (shared !== corners - 1) continue;

    const far = layer.simplex(s / corners).find((point) => !isOwn[point]) ?? own[0];
    const offset = layer.point(far).sub(origin);
    const weights = offset.clone().applyMatrix3(toWeights).toArray();

    // A triangle beyond a sharp edge tells nothing of this one's plane.
    if (corners === 3 && Math.abs(weights[2]) > 0.3 * offset.length()) continue;

    const continued = rises.reduce((sum, rise, k) => sum + rise * weights[k], values[own[0]]);
    const stretch = Math.max(1, ...weights.slice(0, corners - 1).map(Math.abs));
    misses.push(Math.abs(values[far] - continued) / (4 * stretch));
  }
  return Math.max(...(misses.length > 0 ? misses : rises.map((rise) => Math.abs(rise) / 4)));
}

export function readingAt(frame: Frame, key: string, { sheet, triangle, weights }: Hit): string {
  const values = frame.field(sheet.layer, key);
  if (key === "error") return brief(10 ** values[sheet.sources[triangle]], 2);

  const value = sheet.valueAt(values, triangle, weights);
  const { limit } = frame.data;
  const isBeyond =
    isDerivative(key) &&
    limit !== undefined &&
    sheet.valueAt(frame.field(sheet.layer, frame.intensity), triangle, weights) > overshoot * limit;
  const simplex = sheet.sources[triangle];
  const unsure = doubt(sheet.layer, values, simplex) + (isDerivative(key) ? frame.doubt(sheet.layer, simplex) : 0);
  if (isBeyond || !Number.isFinite(value + unsure)) return "no value so near to a singular place";

  // The last digit is the first that may be off, and no finer than a thousandth of the field's range.
  const { low, high } = frame.range(key);
  const grain = Math.max(unsure, 1e-3 * (high - low), 1e-7 * Math.abs(value), 1e-300);
  return `≈ ${toPlace(value, Math.round(Math.log10(grain)))}`;
}

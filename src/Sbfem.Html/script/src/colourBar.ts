import { above, bands, below, type Colour, css } from "./colours";
import type { FieldData } from "./data";
import { brief, within } from "./digits";
import { button, element, labelled, numberField, row, showNumber } from "./dom";
import type { Range } from "./frame";

/** The scale of the colours, and the control that sets its range. The error's scale is logarithmic. */
export class ColourBar {
  readonly element = row("bar");
  private readonly lowField = numberField("low", "Lowest value of the colours", (low) => this.set(low, undefined));
  private readonly highField = numberField("high", "Highest value of the colours", (high) => this.set(undefined, high));
  private readonly reset = button("automatic", "Automatic", () => {
    this.chosen = undefined;
    this.onChange();
  });
  readonly control = row(
    "buttons",
    labelled("Colours from", this.lowField),
    labelled("to", this.highField),
    this.reset,
  );
  range: Range = { low: 0, high: 1 };
  /** The range that the user has set. It holds until another field is shown. */
  chosen?: Range;
  private key = "";

  constructor(private readonly onChange: () => void) {}

  show(field: FieldData, automatic: Range): void {
    const { isCapped } = automatic;
    if (field.key !== this.key) this.chosen = undefined;
    this.key = field.key;

    // A level field lies in the middle of a narrow range.
    const size = Math.max(Math.abs(automatic.low), Math.abs(automatic.high));
    const margin = automatic.high - automatic.low > 1e-6 * size ? 0 : 0.01 * size || 1;
    this.range = this.chosen ?? { low: automatic.low - margin, high: automatic.high + 1.2 * margin };

    const { low, high } = this.range;
    const text = (value: number) => (this.isLogarithmic ? brief(10 ** value, 2) : within(value, high - low, 3));
    showNumber(this.lowField, text(low));
    showNumber(this.highField, text(high));
    this.reset.disabled = !this.chosen;

    const block = (colour: Colour, className = "") => {
      const made = element("i", { className });
      made.style.background = css(colour);
      return made;
    };
    const ticks = Array.from({ length: 7 }, (_, i) => element("span", {}, text(high - (i * (high - low)) / 6)));
    const end = (colour: Colour, note: string) => row("end", block(colour), note);
    const beyond = isCapped && !this.chosen;
    this.element.replaceChildren(
      element("b", {}, field.name),
      row("unit", field.unit),
      this.chosen || isCapped ? end(above, beyond ? "singular" : "above") : "",
      row("scale", row("bands", ...bands.map((colour) => block(colour)).reverse()), row("ticks", ...ticks)),
      this.chosen || (isCapped && low < 0) ? end(below, beyond ? "singular" : "below") : "",
    );
  }

  /** The place of each value on the bar, from 0 to 1. What has no value lies far above. */
  levels(values: Float64Array): Float64Array {
    const { low, high } = this.range;
    const floor = this.isLogarithmic && !this.chosen ? 0 : Number.NEGATIVE_INFINITY;
    return values.map((value) => (Number.isNaN(value) ? 3 : Math.max(floor, (value - low) / (high - low))));
  }

  private get isLogarithmic(): boolean {
    return this.key === "error";
  }

  private set(givenLow: number | undefined, givenHigh: number | undefined): void {
    const onScale = (value?: number) => (value !== undefined && this.isLogarithmic ? Math.log10(value) : value);
    const [low, high] = [onScale(givenLow) ?? this.range.low, onScale(givenHigh) ?? this.range.high];
    const span = this.range.high - this.range.low;

    // An end that is set beyond the other takes that one along.
    if (Number.isFinite(low + high)) {
      this.chosen =
        low < high ? { low, high } : givenLow === undefined ? { low: high - span, high } : { low, high: low + span };
    }
    this.onChange();
  }
}

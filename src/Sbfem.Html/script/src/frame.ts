import type { FrameData, MarkData, PageData } from "./data";
import { brief } from "./digits";
import { fieldOf, isDerivative, type Samples, unpackSamples } from "./fields";
import { type Geometry, interleaved, type Layer } from "./layer";
import { Vector3 } from "./libraries";

/** By how much a sample may pass the report's highest stress, and still be an ordinary one. */
export const overshoot = 1.03;

export interface Range {
  low: number;
  high: number;
  /** Whether samples beside singular places lie beyond it. */
  isCapped?: boolean;
  /** The highest sample; of the least principal stress, the lowest. */
  peak?: { at: Vector3; value: number };
}

/** One state of the body, unpacked. */
export class Frame {
  private readonly fields = new Map<Layer, { key: string; values: Float64Array }[]>();
  private readonly ranges = new Map<string, Range>();
  private readonly knownShifts = new Map<Layer, Float32Array>();

  private constructor(
    readonly data: FrameData,
    readonly geometry: Geometry,
    private readonly samples: Map<Layer, Samples>,
    private readonly isElastic: boolean,
    private readonly size: number,
  ) {}

  static async unpack(page: PageData, data: FrameData, geometry: Geometry, isElastic: boolean): Promise<Frame> {
    const samples = new Map([[geometry.surface, await unpackSamples(data.surface)]]);
    if (geometry.interior && data.interior) samples.set(geometry.interior, await unpackSamples(data.interior));
    return new Frame(data, geometry, samples, isElastic, page.size);
  }

  /** The key of the von Mises stress, or of the size of the flux. */
  get intensity(): string {
    return this.isElastic ? "mises" : "flux";
  }

  /** The last two fields that were asked for are kept. */
  field(layer: Layer, key: string): Float64Array {
    const known = this.fields.get(layer) ?? [];
    const found = known.find((own) => own.key === key) ?? { key, values: fieldOf(this.samplesOf(layer), key) };
    this.fields.set(layer, [found, ...known.filter((own) => own !== found).slice(0, 1)]);
    return found.values;
  }

  /** About how far the stresses or the fluxes in a simplex are off. */
  doubt(layer: Layer, simplex: number): number {
    return 10 ** this.samplesOf(layer).doubts[simplex];
  }

  /** The displacement of each point of a layer; none in diffusion. */
  shifts(layer: Layer): Float32Array | undefined {
    if (this.isElastic && !this.knownShifts.has(layer)) {
      this.knownShifts.set(layer, interleaved(this.samplesOf(layer).values, 1 / this.size));
    }
    return this.knownShifts.get(layer);
  }

  /** That of the nearest sample. */
  shiftAt(at: Vector3): Vector3 {
    const distance = (layer: Layer) => layer.point(layer.nearest(at)).distanceTo(at);
    const { surface, interior } = this.geometry;
    if (!this.isElastic) return new Vector3();

    const layer = interior && distance(surface) > 0.02 && distance(interior) < distance(surface) ? interior : surface;
    return new Vector3().fromArray(this.shifts(layer) ?? [], 3 * layer.nearest(at));
  }

  /** The range of a field. That of a stress or a flux leaves out the samples beside singular places. */
  range(key: string): Range {
    const range = this.ranges.get(key) ?? this.findRange(key);
    this.ranges.set(key, range);
    return range;
  }

  /** The marks that have a number for a field. Where the report has no highest value, the highest sample stands in. */
  marks(key: string): MarkData[] {
    const own = this.data.marks.filter((mark) => mark.readings[key] ?? mark.readings.any);
    const { peak } = this.range(key);
    if (!peak || own.some((mark) => mark.kind === "highest")) return own;

    const name = key === "least" ? "lowest sample" : "highest sample";
    const readings = { [key]: { value: peak.value, text: `≈ ${brief(peak.value, 3)}` } };
    return [{ kind: "highest", name, at: peak.at.toArray(), readings }, ...own];
  }

  private samplesOf(layer: Layer): Samples {
    return this.samples.get(layer) ?? { values: [], fluxes: [], doubts: new Float64Array() };
  }

  private findRange(key: string): Range {
    const range: Range = { low: Number.POSITIVE_INFINITY, high: Number.NEGATIVE_INFINITY };
    const { limit } = this.data;
    const singular = isDerivative(key) && limit === undefined ? this.data.singular.map((at) => new Vector3(...at)) : [];
    const at = new Vector3();
    for (const layer of this.samples.keys()) {
      const values = this.field(layer, key);
      const intensity = isDerivative(key) && limit !== undefined ? this.field(layer, this.intensity) : undefined;
      for (let i = 0; i < values.length; i++) {
        const value = values[i];
        if (!(value < range.low || value > range.high)) continue;
        if (intensity && intensity[i] > overshoot * (limit ?? 0)) continue;

        at.fromArray(layer.points, 3 * i);
        if (singular.some((point) => point.distanceTo(at) < 0.01)) continue;

        if (key === "least" ? value < range.low : value > range.high) range.peak = { at: at.clone(), value };
        range.low = Math.min(range.low, value);
        range.high = Math.max(range.high, value);
      }
    }
    if (!range.peak) return { low: 0, high: 0 };
    if (key === "error") return { low: Math.max(range.low, range.high - 4), high: range.high };

    // Where samples were left out, the highest of the others only shows where that began.
    const hasSingular = isDerivative(key) && (limit !== undefined || singular.length > 0);
    const reported = (kind: string) =>
      this.data.marks.find((mark) => mark.kind === kind && mark.readings[key])?.readings[key]?.value;
    const highest = reported("highest") ?? range.high;
    const low = Math.min(range.low, reported("lowest") ?? range.low);
    const high = isDerivative(key) && limit !== undefined ? highest : Math.max(range.high, highest);

    // A field that is zero within its uncertainty is round-off, and gets one colour.
    const noise = this.data.marks.find((mark) => mark.kind === "highest" && mark.readings[this.intensity])?.readings[
      this.intensity
    ];
    if (isDerivative(key) && noise?.doubt && (noise.value ?? 0) <= noise.doubt)
      return { low: low < 0 ? -50 * noise.doubt : 0, high: 60 * noise.doubt };

    const margin = (overshoot - 1) * (high - low);
    const isBeyond = (value: number) => !(value <= high + margin && value >= low - margin);
    const isCapped = hasSingular && [...this.samples.keys()].some((layer) => this.field(layer, key).some(isBeyond));
    return { low, high, isCapped, peak: isCapped ? undefined : range.peak };
  }
}

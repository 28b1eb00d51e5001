// The value under the pointer, which is interpolated between samples, and about how far it may be off.
import type { Hit } from "./body";
import { brief, toPlace } from "./digits";
import { isDerivative } from "./fields";
import { type Frame, overshoot } from "./frame";
import type { Layer } from "./layer";
import { Matrix3, Vector3 } from "./libraries";

/**
 * How far the linear interpolation in a simplex may be off. Continued to a neighbouring point at the distance d, it misses
 * the sample there by about c d², where c is the field's curvature. Along an edge of length L it is off by c L² / 4.
 */
function doubt(layer: Layer, values: Float64Array, simplex: number): number {
  const own = layer.simplex(simplex);
  const places = own.map((point) => layer.point(point));
  const sides = places.slice(1).map((at) => at.clone().sub(places[0]));
  if (sides.length === 2) sides.push(sides[0].clone().cross(sides[1]).normalize());
  const toWeights = new Matrix3().fromArray(sides.flatMap((side) => side.toArray())).invert();
  const rises = own.slice(1).map((point) => values[point] - values[own[0]]);
  const longest = Math.max(...places.flatMap((a) => places.map((b) => a.distanceTo(b))));
  const middle = places.reduce((sum, at) => sum.addScaledVector(at, 1 / own.length), new Vector3());

  const misses = layer.around(simplex).flatMap((point) => {
    const offset = layer.point(point).sub(places[0]);
    const weights = offset.clone().applyMatrix3(toWeights).toArray();

    // A point beyond a sharp edge tells nothing of this triangle's plane.
    if (own.length === 3 && Math.abs(weights[2]) > 0.3 * offset.length()) return [];

    const continued = rises.reduce((sum, rise, k) => sum + rise * weights[k], values[own[0]]);
    return (
      (Math.abs(values[point] - continued) / 4) * Math.min(1, (longest / layer.point(point).distanceTo(middle)) ** 2)
    );
  });
  return Math.max(...(misses.length > 0 ? misses.filter(Number.isFinite) : rises.map((rise) => Math.abs(rise) / 4)), 0);
}

export function readingAt(frame: Frame, key: string, { sheet, triangle, weights }: Hit): string {
  const values = frame.field(sheet.layer, key);
  if (key === "error") return brief(10 ** values[sheet.sources[triangle]], 2);

  const value = sheet.valueAt(values, triangle, weights);
  const simplex = sheet.sources[triangle];
  const unsure = doubt(sheet.layer, values, simplex) + (isDerivative(key) ? frame.doubt(sheet.layer, simplex) : 0);
  const intensity = sheet.valueAt(frame.field(sheet.layer, frame.intensity), triangle, weights);
  const isArbitrary =
    isDerivative(key) && intensity > overshoot * (frame.data.limit ?? intensity) && unsure > 0.15 * intensity;
  if (isArbitrary || !Number.isFinite(value + unsure)) return "no value so near to a singular place";

  // The doubt is rounded up to one digit, with half a unit for the rounding of the value.
  const { low, high } = frame.range(key);
  const bound = Math.max(unsure, 1.5e-3 * (high - low), 1e-7 * Math.abs(value));
  if (bound < 1e-35) return "0";

  const place = Math.floor(Math.log10(bound));
  return `≈ ${toPlace(value, place)} ± ${toPlace(Math.ceil(bound / 10 ** place + 0.5) * 10 ** place, place)}`;
}

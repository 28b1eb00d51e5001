// The fields that the colours show, from the samples of a solution.
import type { SamplesData } from "./data";
import { real } from "./unpack";

export interface Samples {
  values: Float64Array[];
  fluxes: Float64Array[];
  doubts: Float64Array;
  errors?: Float64Array;
}

export async function unpackSamples(data: SamplesData): Promise<Samples> {
  return {
    values: await Promise.all(data.values.map(real)),
    fluxes: await Promise.all(data.fluxes.map(real)),
    doubts: await real(data.doubts),
    errors: data.errors && (await real(data.errors)),
  };
}

function lengths(components: Float64Array[]): Float64Array {
  const squares = new Float64Array(components[0].length);
  for (const parts of components) {
    for (let i = 0; i < parts.length; i++) squares[i] += parts[i] ** 2;
  }
  return squares.map(Math.sqrt);
}

/** Calls back with the mean stress, and the second and third invariant of the deviator. */
function ofInvariants(stress: Float64Array[], compute: (mean: number, j2: number, j3: number) => number): Float64Array {
  const none = new Float64Array(stress[0].length);
  const [xx, yy, zz, xy, yz = none, xz = none] = stress;
  return none.map((_, i) => {
    const mean = (xx[i] + yy[i] + zz[i]) / 3;
    const a = xx[i] - mean;
    const b = yy[i] - mean;
    const c = zz[i] - mean;
    const j2 = 0.5 * (a * a + b * b + c * c) + xy[i] ** 2 + yz[i] ** 2 + xz[i] ** 2;
    const j3 = a * b * c + 2 * xy[i] * yz[i] * xz[i] - a * yz[i] ** 2 - b * xz[i] ** 2 - c * xy[i] ** 2;
    return compute(mean, j2, j3);
  });
}

/** By Lode's angle. A turn of 0 gives the greatest principal stress, and one of a third the least. */
function principal(stress: Float64Array[], turn: number): Float64Array {
  return ofInvariants(stress, (mean, j2, j3) => {
    const radius = Math.sqrt(j2 / 3);
    const angle = radius > 0 ? Math.acos(Math.max(-1, Math.min(1, (0.5 * j3) / radius ** 3))) / 3 : 0;
    return mean + 2 * radius * Math.cos(angle + 2 * Math.PI * turn);
  });
}

/** A field at each point of a layer; the error is given for each simplex. */
export function fieldOf({ values, fluxes, errors }: Samples, key: string): Float64Array {
  const component = Number(key.at(-1));
  if (Number.isInteger(component)) return (isDerivative(key) ? fluxes : values)[component];

  switch (key) {
    case "mises":
      return ofInvariants(fluxes, (_, j2) => Math.sqrt(3 * j2));
    case "greatest":
      return principal(fluxes, 0);
    case "least":
      return principal(fluxes, 1 / 3);
    case "flux":
      return lengths(fluxes);
    case "displacement":
      return lengths(values);
    case "error":
      return errors ?? new Float64Array();
    default:
      return values[0];
  }
}

/** Whether it is a stress or a flux, which may have no bound. */
export function isDerivative(key: string): boolean {
  return !/^(value|displacement|error)/.test(key);
}

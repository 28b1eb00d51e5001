import type { GeometryData, LayerData } from "./data";
import { Vector3 } from "./libraries";
import { real, whole } from "./unpack";

/** Triangles or tetrahedra that share their corners. */
export class Layer {
  private readonly nearestTo = new Map<string, number>();

  constructor(
    /** Three coordinates for each point. */
    readonly points: Float32Array,
    readonly simplices: Int32Array,
    readonly corners: number,
  ) {}

  static async unpack(data: LayerData, corners: number): Promise<Layer> {
    const axes = await Promise.all(data.points.map(real));
    return new Layer(interleaved(axes, 1), await whole(data.simplices, corners), corners);
  }

  get count(): number {
    return this.simplices.length / this.corners;
  }

  point(i: number): Vector3 {
    return new Vector3().fromArray(this.points, 3 * i);
  }

  simplex(s: number): number[] {
    return [...this.simplices.subarray(this.corners * s, this.corners * (s + 1))];
  }

  /** The other corners of the simplices that touch one. */
  around(simplex: number): number[] {
    const { simplices, corners } = this;
    const isOwn = new Uint8Array(this.points.length / 3);
    for (const point of this.simplex(simplex)) isOwn[point] = 1;
    const found: number[] = [];
    for (let k = 0; k < simplices.length; k++) {
      if (isOwn[simplices[k]]) found.push(...this.simplex(Math.floor(k / corners)));
    }
    return [...new Set(found)].filter((point) => !isOwn[point]);
  }

  nearest({ x, y, z }: Vector3): number {
    const key = `${x} ${y} ${z}`;
    let found = this.nearestTo.get(key);
    if (found === undefined) {
      const points = this.points;
      let least = Number.POSITIVE_INFINITY;
      found = 0;
      for (let i = 0; i < points.length; i += 3) {
        const square = (points[i] - x) ** 2 + (points[i + 1] - y) ** 2 + (points[i + 2] - z) ** 2;
        if (square < least) [least, found] = [square, i / 3];
      }
      this.nearestTo.set(key, found);
    }
    return found;
  }

  /** The least and the greatest coordinate along an axis. */
  extent(axis: number): [number, number] {
    let [least, most] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
    for (let i = axis; i < this.points.length; i += 3) {
      least = Math.min(least, this.points[i]);
      most = Math.max(most, this.points[i]);
    }
    return [least, most];
  }
}

export interface Geometry {
  surface: Layer;
  interior?: Layer;
  outline: Int32Array;
  edges: Int32Array;
}

export async function unpackGeometry(data: GeometryData): Promise<Geometry> {
  return {
    surface: await Layer.unpack(data.surface, 3),
    interior: data.interior && (await Layer.unpack(data.interior, 4)),
    outline: await whole(data.outline),
    edges: await whole(data.edges),
  };
}

/** Vectors of three from two or three arrays of components, times a factor. */
export function interleaved(components: Float64Array[], factor: number): Float32Array {
  const vectors = new Float32Array(3 * components[0].length);
  components.forEach((values, axis) => {
    for (let i = 0; i < values.length; i++) vectors[3 * i + axis] = factor * values[i] || 0;
  });
  return vectors;
}

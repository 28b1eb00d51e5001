import type { Layer } from "./layer";
import { Vector3 } from "./libraries";

/** A plane across an axis. What lies on the side of `sense` is taken away. */
export interface Cut {
  axis: number;
  level: number;
  sense: 1 | -1;
}

/** Triangles to draw, each with its own corners. A corner lies between two points of a layer. */
export class Sheet {
  readonly positions: Float32Array;
  private knownNormals?: Float32Array;

  private constructor(
    readonly layer: Layer,
    private readonly from: ArrayLike<number>,
    private readonly to: ArrayLike<number>,
    private readonly shares: ArrayLike<number>,
    /** Each triangle's simplex of the layer. */
    readonly sources: ArrayLike<number>,
    readonly cut?: Cut,
  ) {
    this.positions = this.spread(layer.points, 3);
  }

  static ofSurface(layer: Layer): Sheet {
    const sources = new Int32Array(layer.count).map((_, i) => i);
    return new Sheet(layer, layer.simplices, layer.simplices, new Float32Array(layer.simplices.length), sources);
  }

  /** The section of a layer of tetrahedra. Each gives a triangle or a quadrilateral. */
  static ofCut(layer: Layer, cut: Cut): Sheet {
    const [from, to, shares, sources]: number[][] = [[], [], [], []];
    const height = (point: number) => layer.points[3 * point + cut.axis] - cut.level;
    for (let s = 0; s < layer.count; s++) {
      let over = 0;
      for (let k = 4 * s; k < 4 * s + 4; k++) over += height(layer.simplices[k]) > 0 ? 1 : 0;
      if (over === 0 || over === 4) continue;

      const above = layer.simplex(s).filter((point) => height(point) > 0);
      const below = layer.simplex(s).filter((point) => height(point) <= 0);
      const crossings = above.flatMap((a) => below.map((b) => [a, b]));
      for (const k of over === 2 ? [0, 1, 2, 1, 3, 2] : [0, 1, 2]) {
        const [a, b] = crossings[k];
        from.push(a);
        to.push(b);
        shares.push(height(a) / (height(a) - height(b)));
      }
      while (3 * sources.length < from.length) sources.push(s);
    }
    return new Sheet(layer, from, to, shares, sources, cut);
  }

  /** Numbers at the layer's points, `width` for each, carried to the corners. */
  spread(values: ArrayLike<number>, width: number): Float32Array {
    const { from, to, shares } = this;
    const found = new Float32Array(width * from.length);
    for (let k = 0; k < from.length; k++) {
      for (let c = 0; c < width; c++) {
        const first = values[width * from[k] + c];
        found[width * k + c] = first + shares[k] * (values[width * to[k] + c] - first);
      }
    }
    return found;
  }

  /** The number at a place of a triangle, by the weights of its corners. */
  valueAt(values: ArrayLike<number>, triangle: number, weights: number[]): number {
    return weights.reduce((sum, weight, corner) => {
      const k = 3 * triangle + corner;
      return sum + weight * (values[this.from[k]] + this.shares[k] * (values[this.to[k]] - values[this.from[k]]));
    }, 0);
  }

  /** At each corner, the mean normal of the triangles about it that make no sharp edge with its own. Its sign is arbitrary. */
  get normals(): Float32Array {
    this.knownNormals ??= this.cut ? this.level(this.cut.axis) : this.smooth();
    return this.knownNormals;
  }

  private level(axis: number): Float32Array {
    return this.positions.map((_, i) => (i % 3 === axis ? 1 : 0));
  }

  private smooth(): Float32Array {
    const [a, b, c] = [new Vector3(), new Vector3(), new Vector3()];
    const flat = new Float32Array(this.from.length);
    for (let k = 0; k < flat.length; k += 3) {
      a.fromArray(this.positions, 3 * k);
      b.fromArray(this.positions, 3 * k + 3).sub(a);
      c.fromArray(this.positions, 3 * k + 6).sub(a);
      b.cross(c).normalize().toArray(flat, k);
    }

    // The corners at each point, as linked lists.
    const first = new Int32Array(this.layer.points.length / 3).fill(-1);
    const next = new Int32Array(this.from.length);
    for (let k = 0; k < next.length; k++) {
      next[k] = first[this.from[k]];
      first[this.from[k]] = k;
    }

    const normals = new Float32Array(3 * next.length);
    for (let k = 0; k < next.length; k++) {
      a.fromArray(flat, k - (k % 3));
      c.set(0, 0, 0);
      for (let other = first[this.from[k]]; other >= 0; other = next[other]) {
        const agreement = a.dot(b.fromArray(flat, other - (other % 3)));
        if (Math.abs(agreement) > 0.8) c.addScaledVector(b, Math.sign(agreement));
      }
      c.normalize().toArray(normals, 3 * k);
    }
    return normals;
  }
}

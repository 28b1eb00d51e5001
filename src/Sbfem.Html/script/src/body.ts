import { ink } from "./colours";
import type { PageData } from "./data";
import { checkbox, ticked } from "./dom";
import type { Geometry } from "./layer";
import { BufferAttribute, BufferGeometry, LineSegments, Mesh, Vector3 } from "./libraries";
import { lineMaterial, sheetMaterial, Uniforms } from "./materials";
import { type Cut, Sheet } from "./sheet";
import type { Stage } from "./stage";

/** Where a line of sight meets the body. */
export interface Hit {
  sheet: Sheet;
  triangle: number;
  /** Those of the triangle's corners. */
  weights: number[];
  /** The place before the body moved. */
  at: Vector3;
  /** How far it lies toward the viewer from the point that the line was given by. */
  height: number;
}

/** What a view gives each sheet to draw. */
export interface Paint {
  /** A level for each corner, or the four bytes of a tint. */
  corners: Float32Array | Uint8Array;
  shifts?: Float32Array;
}

/** The surface of the body with its lines, and the section where it is cut. */
export class Body {
  readonly uniforms = new Uniforms();
  cut?: Cut;
  private readonly surfaces = new Map<Geometry, Sheet>();
  private readonly skin: Mesh;
  private readonly section: Mesh;
  private readonly outline: LineSegments;
  private readonly edges: LineSegments;
  private drawn: (Paint & { sheet: Sheet })[] = [];

  constructor(
    private readonly stage: Stage,
    by: "level" | "tint",
    isSolid: boolean,
  ) {
    this.uniforms.shade.value = isSolid ? 1 : 0;
    this.skin = new Mesh(new BufferGeometry(), sheetMaterial(this.uniforms, by, false));
    this.section = new Mesh(new BufferGeometry(), sheetMaterial(this.uniforms, by, true));
    this.outline = new LineSegments(new BufferGeometry(), lineMaterial(this.uniforms, ink, 0.85));
    this.edges = new LineSegments(new BufferGeometry(), lineMaterial(this.uniforms, ink, 0.4));
    this.edges.visible = false;
    for (const part of [this.skin, this.section, this.outline, this.edges]) {
      part.frustumCulled = false;
      stage.scene.add(part);
    }
  }

  /** The control that shows the edges of the cells. */
  edgeControl({ geometries }: PageData): HTMLElement {
    const box = checkbox("edges", false, () => {
      this.edges.visible = box.checked;
      this.stage.redraw();
    });
    box.disabled = geometries.every((geometry) => geometry.isCoarse);
    return ticked(box, box.disabled ? "The cells are too many to draw their edges" : "Edges of the cells");
  }

  /** `shifts` are the displacements of the surface's points. */
  show(geometry: Geometry, paint: (sheet: Sheet) => Paint, shifts?: Float32Array): void {
    const surface = this.surfaces.get(geometry) ?? Sheet.ofSurface(geometry.surface);
    this.surfaces.set(geometry, surface);
    const { cut } = this;
    const sheets = cut && geometry.interior ? [surface, Sheet.ofCut(geometry.interior, cut)] : [surface];
    this.drawn = sheets.map((sheet) => ({ sheet, ...paint(sheet) }));
    this.section.visible = sheets.length > 1;
    this.uniforms.cut.value.set(0, 0, 0, cut ? cut.sense * cut.level : 1);
    if (cut) this.uniforms.cut.value.setComponent(cut.axis, cut.sense);

    this.drawn.forEach(({ sheet, corners, shifts }, i) => {
      const isTint = corners instanceof Uint8Array;
      refill([this.skin, this.section][i], sheet.positions, shifts)
        .setAttribute("normal", new BufferAttribute(sheet.normals, 3))
        .setAttribute("painted", new BufferAttribute(corners, isTint ? 4 : 1, isTint));
    });
    this.showLines(geometry, geometry.outline, geometry.edges, shifts);
  }

  showLines(geometry: Geometry, outline: Int32Array, edges: Int32Array, shifts?: Float32Array): void {
    refill(this.outline, geometry.surface.points, shifts).setIndex(new BufferAttribute(Uint32Array.from(outline), 1));
    refill(this.edges, geometry.surface.points, shifts).setIndex(new BufferAttribute(Uint32Array.from(edges), 1));
    this.stage.redraw();
  }

  isKept(at: Vector3): boolean {
    return !this.cut || this.cut.sense * (at.getComponent(this.cut.axis) - this.cut.level) <= 1e-5;
  }

  /** The place nearest to the viewer on the line through a point, as the body is drawn now. */
  hit(through: Vector3, toward: Vector3): Hit | undefined {
    const right = new Vector3(0.31, 0.47, 0.83).cross(toward).normalize();
    const up = toward.clone().cross(right);
    const [x, y, z] = [0, 1, 2].map(() => new Float64Array(3));
    const [at, shift] = [new Vector3(), new Vector3()];
    let best: Hit | undefined;
    for (const { sheet, corners, shifts } of this.drawn) {
      for (let triangle = 0; triangle < sheet.sources.length; triangle++) {
        for (let k = 0; k < 3; k++) {
          at.fromArray(sheet.positions, 9 * triangle + 3 * k).sub(through);
          if (shifts) at.addScaledVector(shift.fromArray(shifts, 9 * triangle + 3 * k), this.uniforms.scale.value);
          x[k] = at.dot(right);
          y[k] = at.dot(up);
          z[k] = at.dot(toward);
        }

        // Each corner's weight is the area that the other two span with the line.
        const a = x[1] * y[2] - x[2] * y[1];
        const b = x[2] * y[0] - x[0] * y[2];
        const c = x[0] * y[1] - x[1] * y[0];
        const area = a + b + c;
        if (area === 0 || a * area < 0 || b * area < 0 || c * area < 0) continue;

        const height = (a * z[0] + b * z[1] + c * z[2]) / area;
        const isHidden = corners instanceof Uint8Array && corners[12 * triangle + 3] === 0;
        if (isHidden || (best && height <= best.height)) continue;

        const weights = [a / area, b / area, c / area];
        const rest = new Vector3();
        for (let k = 0; k < 3; k++)
          rest.addScaledVector(at.fromArray(sheet.positions, 9 * triangle + 3 * k), weights[k]);
        if (this.isKept(rest)) best = { sheet, triangle, weights, at: rest, height };
      }
    }
    return best;
  }

  /** Whether nothing hides a point that lies on the body. The triangles follow a curved face only so closely. */
  isSeen(at: Vector3, toward: Vector3): boolean {
    return (this.hit(at, toward)?.height ?? 0) < 0.004;
  }
}

function refill(part: Mesh | LineSegments, positions: Float32Array, shifts?: Float32Array): BufferGeometry {
  part.geometry.dispose();
  part.geometry = new BufferGeometry()
    .setAttribute("position", new BufferAttribute(positions, 3))
    .setAttribute("shift", new BufferAttribute(shifts ?? new Float32Array(positions.length), 3));
  return part.geometry;
}

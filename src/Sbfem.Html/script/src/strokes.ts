import { type Colour, css } from "./colours";
import { LineMaterial, LineSegments2, LineSegmentsGeometry, type Vector3 } from "./libraries";
import { pointsOf } from "./sight";
import type { Stage } from "./stage";

/** Thick lines that nothing hides. */
export class Strokes {
  private readonly lines: LineSegments2;

  constructor(
    private readonly stage: Stage,
    colour: Colour,
    pixels: number,
  ) {
    const material = new LineMaterial({ color: css(colour), linewidth: pixels, depthTest: false, transparent: true });
    this.lines = Object.assign(new LineSegments2(new LineSegmentsGeometry(), material), { renderOrder: pixels });
    this.lines.visible = false;
    stage.scene.add(this.lines);
  }

  /** Each curve has the coordinates of one point after another. */
  showCurves(curves: number[][], moved = (at: Vector3) => at): void {
    const ends = curves.flatMap((curve) => {
      const points = pointsOf(curve).map((at) => moved(at).toArray());
      return points.slice(1).flatMap((at, i) => [...points[i], ...at]);
    });
    this.show(ends);
  }

  /** Six coordinates for each line. */
  show(ends: number[]): void {
    this.lines.visible = ends.length > 0;
    this.lines.geometry.dispose();
    if (ends.length > 0) this.lines.geometry = new LineSegmentsGeometry().setPositions(ends);
    this.stage.redraw();
  }
}

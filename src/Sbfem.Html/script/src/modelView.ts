import { Body, type Hit, type Paint } from "./body";
import { type Colour, css, curveColour, ink, lighter, picked } from "./colours";
import { CutControl } from "./cutControl";
import type { ModelData, PageData } from "./data";
import { placeText } from "./digits";
import { button, checkbox, choice, element, labelled, row } from "./dom";
import { Tip } from "./labels";
import type { Geometry } from "./layer";
import { Vector3 } from "./libraries";
import { PartPanel } from "./partPanel";
import type { Sheet } from "./sheet";
import { sideToSee } from "./sight";
import { corners, type Stage } from "./stage";
import { Strokes } from "./strokes";
import { Symbols } from "./symbols";
import { whole } from "./unpack";

/** The packed tables of a `ModelData`. */
export type Tables = Record<"faceOf" | "solidOf" | "outlineFaces" | "outlineSolids" | "interiorSolids", Int32Array>;

export async function unpackTables(model: ModelData): Promise<Tables> {
  return {
    faceOf: await whole(model.faceOf),
    solidOf: await whole(model.solidOf),
    outlineFaces: await whole(model.outlineFaces),
    outlineSolids: await whole(model.outlineSolids),
    interiorSolids: model.interiorSolids ? await whole(model.interiorSolids) : new Int32Array(),
  };
}

/** A model that is not solved. Its faces, solids and groups can be picked; in the plane the faces are edges. */
export class ModelView {
  private readonly body: Body;
  private readonly tip: Tip;
  private readonly strokes: Strokes;
  private readonly panel: PartPanel;
  private readonly hidden = new Set<number>();
  private faces = new Set<number>();
  private solid = -1;

  constructor(
    private readonly page: PageData,
    private readonly stage: Stage,
    private readonly model: ModelData,
    private readonly geometry: Geometry,
    private readonly tables: Tables,
    section: Element,
  ) {
    const isSolid = page.dimension === 3;
    this.body = new Body(stage, "tint", isSolid);
    this.tip = new Tip(stage);
    this.strokes = new Strokes(stage, [240, 150, 0], isSolid ? 2 : 5);
    this.panel = new PartPanel(
      `Click ${isSolid ? "a face" : "an edge or a region"} to see what it is, and how to select it.`,
    );
    const symbols = new Symbols(stage, this.body);
    const cut = new CutControl(page, stage, this.body, geometry.surface, () => this.show());
    const usual = isSolid ? corners[0] : new Vector3(0, 0, 1);
    const views = row(
      "buttons last",
      stage.viewButtons(() => geometry.surface, usual),
    );

    section.replaceChildren(
      row("tools", this.lists(isSolid), views),
      row("view model", stage.frame, element("aside", {}, this.panel.element, this.solidList(isSolid))),
      row("tools", isSolid && cut.element, this.body.edgeControl(page), symbols.control),
      symbols.legend,
    );
    symbols.show(page.symbols[0], () => new Vector3());
    new Strokes(stage, ink, 2.5).showCurves(model.cracks);
    this.show();
    stage.fit(geometry.surface, usual);
    stage.onPointer((x, y, isClick) => this.point(x, y, isClick));
  }

  /** Every group and every numbered face can be found by its name. */
  private lists(isSolid: boolean): HTMLElement {
    const { groups } = this.model;
    const list = choice("group", ["", ...groups.map((group) => group.title)], () => {
      const group = groups[list.selectedIndex - 1];
      const [only, ...more] = group?.faces ?? [];
      const face = this.model.faces[only];
      this.pick(group?.faces ?? [], -1);
      this.panel.show(!group ? [] : more.length === 0 && face?.lines ? [{ ...face, lines: group.lines }] : [group]);
      if (group && isSolid) this.turnTo(this.faces);
    });
    return labelled(isSolid ? "Find a face or a group" : "Find an edge or a group", list);
  }

  private solidList(isSolid: boolean): HTMLElement | false {
    const { solids } = this.model;
    const items = solids.map((solid, i) => {
      const box = checkbox(`solid-${i}`, true, () => {
        this.hidden[box.checked ? "delete" : "add"](i);
        this.show();
      });
      box.ariaLabel = `Show ${solid.title}`;
      box.style.accentColor = css(curveColour(i));
      const name = button("", solid.title, () => {
        this.pick([], i);
        this.panel.show([solid]);
      });
      return element("li", {}, box, name);
    });
    return (
      solids.length > 1 && row("solids", element("h3", {}, isSolid ? "Solids" : "Regions"), element("ul", {}, ...items))
    );
  }

  /** Turns the model until some of these faces is seen, unless it already is. */
  private turnTo(faces: Set<number>): void {
    const { surface } = this.geometry;
    const triangles = [...this.tables.faceOf.keys()].filter((t) => faces.has(this.tables.faceOf[t]));
    const [a, b, c] = surface.simplex(triangles[triangles.length >> 1] ?? 0).map((point) => surface.point(point));
    const at = a.add(b).add(c).divideScalar(3);
    const side = this.body.isSeen(at, this.stage.toward) ? undefined : sideToSee(this.body, surface, at, at, true);
    if (side) this.stage.fit(surface, side);
  }

  private pick(faces: number[], solid: number): void {
    this.faces = new Set(faces.filter((face) => face >= 0));
    this.solid = solid;
    this.show();
  }

  private tint(face: number, solid: number): Colour {
    if (this.faces.has(face) || solid === this.solid) return picked;

    // Neighbouring faces differ a little, so that each can be told.
    const shade = face < 0 ? 0 : 0.025 * ((face * 3) % 5);
    return lighter(curveColour(solid), 0.62 + shade);
  }

  private show(): void {
    const { faceOf, solidOf, interiorSolids, outlineFaces, outlineSolids } = this.tables;
    const { surface, outline, edges } = this.geometry;
    const paint = (sheet: Sheet): Paint => {
      const tints = new Uint8Array(12 * sheet.sources.length);
      for (let t = 0; t < sheet.sources.length; t++) {
        const solid = (sheet.cut ? interiorSolids : solidOf)[sheet.sources[t]];
        const colour = [...this.tint(sheet.cut ? -1 : (faceOf[t] ?? -1), solid), this.hidden.has(solid) ? 0 : 255];
        for (let k = 0; k < 3; k++) tints.set(colour, 12 * t + 4 * k);
      }
      return { corners: tints };
    };
    this.body.show(this.geometry, paint);

    const solidAt = new Int32Array(surface.points.length / 3);
    surface.simplices.forEach((point, k) => {
      solidAt[point] = solidOf[Math.floor(k / 3)];
    });
    const shownOutline = outline.filter((_, k) => !this.hidden.has(outlineSolids[k >> 1]));
    this.body.showLines(
      this.geometry,
      shownOutline,
      edges.filter((_, k) => !this.hidden.has(solidAt[edges[k & ~1]])),
    );

    const ends =
      this.page.dimension === 2 ? outline.filter((_, k) => this.faces.has(outlineFaces[k >> 1])) : this.rim();
    this.strokes.show([...ends].flatMap((point) => surface.point(point).toArray()));
  }

  /** The edges that only one triangle of the picked faces has. They show through the body. */
  private rim(): number[] {
    const { surface } = this.geometry;
    const open = new Map<number, number[]>();
    this.tables.faceOf.forEach((face, t) => {
      if (!this.faces.has(face)) return;
      const own = surface.simplex(t);
      for (let k = 0; k < 3; k++) {
        const ends = [own[k], own[(k + 1) % 3]];
        const key = Math.min(...ends) * surface.points.length + Math.max(...ends);
        if (!open.delete(key)) open.set(key, ends);
      }
    });
    return [...open.values()].flat();
  }

  /** In the plane, the edge within some pixels of a point; else -1. */
  private edgeNear(at: Vector3): number {
    const { surface, outline } = this.geometry;
    let [least, found] = [7 * this.stage.pixel, -1];
    at.z = 0;
    this.tables.outlineFaces.forEach((face, i) => {
      const start = surface.point(outline[2 * i]);
      const way = surface.point(outline[2 * i + 1]).sub(start);
      const share = Math.max(0, Math.min(1, at.clone().sub(start).dot(way) / way.lengthSq()));
      const distance = start.addScaledVector(way, share).distanceTo(at);
      if (face >= 0 && distance < least) [least, found] = [distance, face];
    });
    return found;
  }

  private partsAt(hit: Hit | undefined, through: Vector3): [face: number, solid: number] {
    const { faceOf, solidOf, interiorSolids } = this.tables;
    const solid = hit ? (hit.sheet.cut ? interiorSolids : solidOf)[hit.sheet.sources[hit.triangle]] : -1;
    if (this.page.dimension === 2) return [this.edgeNear(through), solid];
    return [hit && !hit.sheet.cut ? faceOf[hit.triangle] : -1, solid];
  }

  private point(x: number, y: number, isClick: boolean): void {
    const through = this.stage.underPixel(x, y);
    const hit = this.body.hit(through, this.stage.toward);
    const [face, solid] = this.partsAt(hit, through);
    const parts = [this.model.faces[face], this.model.solids[solid]].filter(Boolean);
    if (parts.length > 0) this.tip.show(x, y, parts[0].title, `at ${placeText(this.page, hit?.at ?? through)}`);
    else this.tip.hide();

    if (isClick) {
      this.pick([face], face < 0 ? solid : -1);
      this.panel.show(parts);
    }
  }
}

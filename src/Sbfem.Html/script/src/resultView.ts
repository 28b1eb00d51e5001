import { Body, type Paint } from "./body";
import { Charts } from "./charts";
import { ColourBar } from "./colourBar";
import { ink } from "./colours";
import { CutControl } from "./cutControl";
import type { FieldData, MarkData, PageData, SeriesData } from "./data";
import { Deformation } from "./deformation";
import { brief, placeText } from "./digits";
import { button, choice, element, labelled, row, setOptions } from "./dom";
import { isDerivative } from "./fields";
import { type Frame, overshoot, type Range } from "./frame";
import { FrameControl } from "./frameControl";
import { Pins, Tip } from "./labels";
import { Vector3 } from "./libraries";
import { readingAt } from "./reading";
import type { Sheet } from "./sheet";
import { normalOf, passesNear, sideToSee } from "./sight";
import { corners, type Stage } from "./stage";
import { Strokes } from "./strokes";
import { Symbols } from "./symbols";

/** The milliseconds of one swing of a mode. */
const period = 1600;

/** The model of a solved problem, with its controls. */
export class ResultView {
  private readonly body: Body;
  private readonly symbols: Symbols;
  private readonly pins: Pins;
  private readonly tip: Tip;
  private readonly fronts: Strokes;
  private readonly cut: CutControl;
  private readonly charts: Charts;
  private readonly bar = new ColourBar(() => this.show());
  private readonly deformation = new Deformation(() => this.deform());
  private readonly fieldList = choice("field", [], () => this.show());
  private readonly seriesList: HTMLSelectElement;
  private readonly peak = button("peak", "Go to the peak", () => this.goToPeak());
  private readonly caption = element("p", { className: "caption" });
  private readonly frameSlot = row("buttons frames");
  private frames: FrameControl;
  private factor = 0;

  constructor(
    private readonly page: PageData,
    private readonly stage: Stage,
    private readonly all: Frame[][],
    section: Element,
    chartSection: Element,
  ) {
    const isSolid = page.dimension === 3;
    this.body = new Body(stage, "level", isSolid);
    stage.updates.push(() => this.swing());
    this.symbols = new Symbols(stage, this.body);
    this.pins = new Pins(stage, this.body);
    this.tip = new Tip(stage);
    this.fronts = new Strokes(stage, ink, 2.5);
    this.cut = new CutControl(page, stage, this.body, all[0][0].geometry.surface, () => this.show());
    this.charts = new Charts(chartSection, page.charts);
    const names = page.series.map((series) => series.name);
    this.seriesList = choice("series", names, () => {
      this.frames.setPlaying(false);
      this.frames = this.startSeries();
      this.show();
    });
    this.frames = this.startSeries();

    const first = row(
      "tools",
      labelled("Field", this.fieldList),
      names.length > 1 && labelled("Step", this.seriesList),
      this.frameSlot,
    );
    section.replaceChildren(
      first,
      row("view", stage.frame, this.bar.element),
      this.caption,
      row("tools", this.bar.control, this.deformation.element, isSolid && this.cut.element),
      row("tools", this.body.edgeControl(page), this.symbols.control),
      this.symbols.legend,
    );
    this.show();

    const usual = isSolid ? (this.sideOfPeak(true) ?? corners[0]) : new Vector3(0, 0, 1);
    first.append(
      row(
        "buttons last",
        this.peak,
        stage.viewButtons(() => this.frame.geometry.surface, usual),
      ),
    );
    stage.fit(this.frame.geometry.surface, usual);
    stage.onPointer((x, y) => this.point(x, y));
  }

  private get series(): SeriesData {
    return this.page.series[this.seriesList.selectedIndex];
  }

  private get frame(): Frame {
    return this.all[this.seriesList.selectedIndex][this.frames.index];
  }

  private get field(): FieldData {
    return this.series.fields[this.fieldList.selectedIndex];
  }

  /** Those that are compared on one scale. */
  private get alike(): Frame[] {
    return this.series.kind === "time" || this.series.kind === "step"
      ? this.all[this.seriesList.selectedIndex]
      : [this.frame];
  }

  private get peakMark(): MarkData | undefined {
    const ofKind = (kind: string) => this.pins.marks.find((mark) => mark.kind === kind);
    return (isDerivative(this.field.key) ? ofKind("crack") : undefined) ?? ofKind("highest");
  }

  private startSeries(): FrameControl {
    const { fields, kind, isElastic } = this.series;
    const usual = kind === "mode" ? "displacement" : kind === "field" ? "flux" : "";
    const names = fields.map((field) => field.name);
    setOptions(
      this.fieldList,
      names,
      Math.max(
        0,
        fields.findIndex((field) => field.key === usual),
      ),
    );
    this.deformation.startWith(this.series.isTrueToScale ? 1 : undefined);
    this.deformation.element.hidden = !isElastic;
    const control = new FrameControl(
      this.series,
      () => this.show(),
      () => this.stage.redraw(),
    );
    this.frameSlot.replaceChildren(control.element);
    return control;
  }

  private automaticRange(key: string): Range {
    const ranges = this.alike.map((frame) => frame.range(key));
    const [low, high] = [Math.min(...ranges.map((range) => range.low)), Math.max(...ranges.map((range) => range.high))];
    const amplitude = Math.max(-low, high);
    if (this.swingsInColour) return { low: -amplitude, high: amplitude };

    // A size that comes near to zero is shown from zero.
    const isSize = ["mises", "flux", "displacement"].includes(key);
    return {
      low: isSize && low <= 0.15 * high ? 0 : low,
      high: isSize ? high || 1 : high,
      isCapped: ranges.some((range) => range.isCapped),
    };
  }

  /** A mode of diffusion has no displacement to swing with. */
  private get swingsInColour(): boolean {
    return this.series.kind === "mode" && this.field.key === "value";
  }

  private show(): void {
    const { frame, field, bar } = this;
    const { symbols, charts, label, abscissa } = frame.data;
    bar.show(field, this.automaticRange(field.key));
    this.body.uniforms.slack.value = bar.chosen ? 1e-4 : overshoot - 1;

    const paint = (sheet: Sheet): Paint => {
      const levels = bar.levels(frame.field(sheet.layer, field.key));
      const shifts = frame.shifts(sheet.layer);
      const ofSimplices = () =>
        new Float32Array(3 * sheet.sources.length).map((_, k) => levels[sheet.sources[Math.floor(k / 3)]]);
      return {
        corners: field.key === "error" ? ofSimplices() : sheet.spread(levels, 1),
        shifts: shifts && sheet.spread(shifts, 3),
      };
    };
    this.body.show(frame.geometry, paint, frame.shifts(frame.geometry.surface));

    const shiftAt = (at: Vector3) => frame.shiftAt(at);
    const sets = this.page.symbols[symbols].filter((set) => !(set.isLoad && this.series.kind === "mode"));
    this.symbols.show(sets, shiftAt);
    this.pins.show(frame.marks(field.key), field.key, shiftAt);
    this.peak.disabled = !this.peakMark;
    this.charts.show(charts, label, abscissa);
    this.tip.hide();
    this.deform();
  }

  private deform(): void {
    const { frame, series } = this;
    const largest = series.isElastic ? Math.max(...this.alike.map((own) => own.range("displacement").high)) : 0;
    this.factor = this.deformation.factorFor(largest / this.page.size);
    this.body.uniforms.scale.value = this.factor;

    this.fronts.showCurves(frame.data.fronts, (at) => frame.shiftAt(at).multiplyScalar(this.factor).add(at));

    const deformed =
      series.isElastic &&
      this.factor !== 0 &&
      (this.factor === 1 ? "in its true shape" : `deformed ${brief(this.factor)} times`);
    const what = [this.field.name, frame.data.label, deformed].filter(Boolean).join(", ");
    this.caption.textContent = `${what[0].toUpperCase()}${what.slice(1)}. ${series.note ?? ""}`;
  }

  private swing(): void {
    const swings = this.series.kind === "mode" && this.frames.isPlaying;
    const phase = swings ? Math.cos((2 * Math.PI * performance.now()) / period) : 1;
    this.body.uniforms.scale.value = phase * this.factor;
    this.body.uniforms.swing.value = this.swingsInColour && !this.bar.chosen ? phase : 1;
    if (swings) this.stage.redraw();
  }

  private sideOfPeak(isWhole: boolean): Vector3 | undefined {
    const mark = this.peakMark;
    const { surface } = this.frame.geometry;
    return mark && sideToSee(this.body, surface, new Vector3(...mark.at), this.pins.moved(mark), isWhole);
  }

  /** A peak that lies inside the body is laid open by a cut. That goes along a crack, or else faces the viewer. */
  private goToPeak(): void {
    const mark = this.peakMark;
    if (!mark) return;

    let toward = this.stage.toward;
    if (this.page.dimension === 3) {
      this.cut.across(-1, 0);
      const front = mark.kind === "crack" ? this.frame.data.fronts.find((own) => passesNear(own, mark.at)) : undefined;
      const side = front ? undefined : this.sideOfPeak(false);
      const sizes = (front ? normalOf(front) : toward).toArray().map(Math.abs);
      const axis = sizes.indexOf(Math.max(...sizes));
      const squarely = toward
        .clone()
        .setComponent(axis, toward.getComponent(axis) < 0 ? -2 : 2)
        .normalize();
      toward = side ?? squarely;
      if (!side) this.cut.across(axis, mark.at[axis]);
    }
    this.stage.look(this.pins.moved(this.peakMark ?? mark), toward, Math.max(4, this.stage.camera.zoom));
  }

  private point(x: number, y: number): void {
    const { key } = this.field;
    const mark = this.pins.near(x, y);
    const hit = mark ? undefined : this.body.hit(this.stage.underPixel(x, y), this.stage.toward);
    if (mark) {
      const text = (mark.readings[key] ?? mark.readings.any)?.text ?? "";
      this.tip.show(x, y, text, `${mark.name} at ${placeText(this.page, new Vector3(...mark.at))}`);
    } else if (hit) {
      this.tip.show(x, y, readingAt(this.frame, key, hit), `at ${placeText(this.page, hit.at)}`);
    } else {
      this.tip.hide();
    }
  }
}

import type { Body } from "./body";
import type { PageData } from "./data";
import { coordinate } from "./digits";
import { button, choice, labelled, numberField, row, showNumber, slider } from "./dom";
import type { Layer } from "./layer";
import { MathUtils } from "./libraries";
import type { Stage } from "./stage";

const steps = 400;

/** Cuts a solid with a plane across an axis. */
export class CutControl {
  readonly element: HTMLElement;
  private readonly extents: [number, number][];
  private readonly axis = choice("cut", ["none", "x", "y", "z"], () => this.across(this.axis.selectedIndex - 1, 0));
  private readonly position = slider("cut-position", "Position of the cut", steps, () => this.slide());
  private readonly level = numberField("cut-level", "Coordinate of the cut", (value) => this.moveTo(value));
  private readonly more = row(
    "buttons",
    this.position,
    this.level,
    button("flip", "Other side", () => this.flip()),
  );

  constructor(
    private readonly page: PageData,
    private readonly stage: Stage,
    private readonly body: Body,
    surface: Layer,
    private readonly onChange: () => void,
  ) {
    this.extents = [0, 1, 2].map((axis) => surface.extent(axis));
    this.more.hidden = true;
    this.element = row("buttons", labelled("Cut", this.axis), this.more);
  }

  /** Takes away the side that faces the viewer. An axis of -1 closes the cut. */
  across(axis: number, level: number): void {
    this.set(axis, level, axis >= 0 && this.stage.toward.getComponent(axis) < 0 ? -1 : 1);
  }

  private slide(): void {
    const { cut } = this.body;
    if (cut)
      this.set(cut.axis, MathUtils.lerp(...this.extents[cut.axis], this.position.valueAsNumber / steps), cut.sense);
  }

  private moveTo(value: number): void {
    const { cut } = this.body;
    if (cut) this.set(cut.axis, (value - this.page.centre[cut.axis]) / this.page.size, cut.sense);
  }

  private flip(): void {
    const { cut } = this.body;
    if (cut) this.set(cut.axis, cut.level, cut.sense > 0 ? -1 : 1);
  }

  private set(axis: number, wanted: number, sense: 1 | -1): void {
    this.axis.selectedIndex = axis + 1;
    this.more.hidden = axis < 0;
    this.body.cut = undefined;
    if (axis >= 0) {
      const [least, most] = this.extents[axis];
      const level = MathUtils.clamp(wanted, least, most);
      this.position.valueAsNumber = (steps * (level - least)) / (most - least);
      showNumber(this.level, coordinate(this.page, axis, level));

      // The plane keeps off a face or a crack that lies in it, on the side that is left.
      this.body.cut = { axis, level: MathUtils.clamp(level - 1e-6 * sense, least + 1e-6, most - 1e-6), sense };
    }
    this.onChange();
  }
}

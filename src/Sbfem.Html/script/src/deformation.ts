import { brief } from "./digits";
import { labelled, numberField, row, showNumber, slider } from "./dom";

/** The slider's position at which the largest displacement is a twenty-fifth of the body. */
const usual = 40;

/** Sets what displacements are multiplied by. The slider goes by the square of its position. */
export class Deformation {
  private readonly position = slider("deformation", "Deformation", 100, () => this.set(undefined));
  private readonly field = numberField("factor", "Factor of the deformation", (factor) => this.set(factor));
  readonly element = row("buttons", labelled("Deformation", this.position), labelled("×", this.field));
  /** A factor that the user has typed. It holds for all frames. */
  private typed?: number;

  constructor(private readonly onChange: () => void) {
    this.position.valueAsNumber = usual;
  }

  startWith(factor: number | undefined): void {
    this.typed = factor;
  }

  /** The factor for a largest displacement, given as a share of the body's size. */
  factorFor(largest: number): number {
    const automatic = largest > 0 ? 0.04 / largest : 0;
    const factor = this.typed ?? Number((automatic * (this.position.valueAsNumber / usual) ** 2).toPrecision(2));
    if (this.typed !== undefined) this.position.valueAsNumber = usual * Math.sqrt(Math.abs(factor) / (automatic || 1));
    showNumber(this.field, brief(factor));
    return factor;
  }

  private set(typed: number | undefined): void {
    this.typed = typed;
    this.onChange();
  }
}

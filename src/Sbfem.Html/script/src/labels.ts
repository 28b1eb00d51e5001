import type { Body } from "./body";
import type { MarkData } from "./data";
import { brief } from "./digits";
import { element, row } from "./dom";
import { Vector3 } from "./libraries";
import type { Stage } from "./stage";

/** The box of text beside the pointer. */
export class Tip {
  private readonly box = Object.assign(row("tip"), { hidden: true, role: "status" });

  constructor(private readonly stage: Stage) {
    stage.frame.append(this.box);
    stage.canvas.addEventListener("pointerleave", ({ pointerType }) => pointerType === "mouse" && this.hide());
    stage.canvas.addEventListener("pointerdown", () => this.hide());
    stage.canvas.addEventListener("wheel", () => this.hide(), { passive: true });
  }

  show(x: number, y: number, main: string, detail: string): void {
    const { box } = this;
    const { clientWidth: width, clientHeight: height } = this.stage.frame;
    box.replaceChildren(element("b", {}, main), element("span", {}, detail));
    box.hidden = false;
    box.style.left = `${Math.max(0, Math.min(x + 14, width - box.offsetWidth))}px`;
    box.style.top = `${y + 16 + box.offsetHeight < height ? y + 16 : y - 12 - box.offsetHeight}px`;
  }

  hide(): void {
    this.box.hidden = true;
  }
}

interface Pin {
  mark: MarkData;
  at: Vector3;
  shift: Vector3;
  element: HTMLElement;
}

/** The marks over the model. One that the body hides is drawn hollow. */
export class Pins {
  private pins: Pin[] = [];
  private timer = 0;

  constructor(
    private readonly stage: Stage,
    private readonly body: Body,
  ) {
    stage.updates.push(() => this.place());
  }

  show(marks: MarkData[], key: string, shiftAt: (at: Vector3) => Vector3): void {
    for (const pin of this.pins) pin.element.remove();
    const firstCrack = marks.find((mark) => mark.kind === "crack");
    this.pins = marks.map((mark) => {
      const isNamed = mark.kind === "highest" || mark === firstCrack;
      const { value, text: full = "" } = mark.readings[key] ?? mark.readings.any ?? {};

      // Pointing gives all the digits.
      const text =
        isNamed &&
        element("span", {}, `${mark.name} ${/\d{6}/.test(full) && typeof value === "number" ? brief(value, 5) : full}`);
      const at = new Vector3(...mark.at);
      return { mark, at, shift: shiftAt(at), element: row(`pin ${mark.kind}`, text) };
    });
    this.stage.frame.append(...this.pins.map((pin) => pin.element));
  }

  /** Where a mark is drawn now. */
  moved(mark: MarkData): Vector3 {
    const pin = this.pins.find((own) => own.mark === mark);
    return pin ? pin.at.clone().addScaledVector(pin.shift, this.body.uniforms.scale.value) : new Vector3(...mark.at);
  }

  get marks(): MarkData[] {
    return this.pins.map((pin) => pin.mark);
  }

  /** The nearest mark within a few pixels. */
  near(x: number, y: number): MarkData | undefined {
    const distance = (mark: MarkData) => {
      const [left, top] = this.stage.onScreen(this.moved(mark));
      return Math.hypot(left - x, top - y);
    };
    return this.marks.filter((mark) => distance(mark) < 8).sort((a, b) => distance(a) - distance(b))[0];
  }

  private place(): void {
    const { clientWidth: width, clientHeight: height } = this.stage.frame;
    for (const { mark, element } of this.pins) {
      const [x, y] = this.stage.onScreen(this.moved(mark));
      element.style.left = `${(100 * x) / width}%`;
      element.style.top = `${(100 * y) / height}%`;
      element.classList.toggle("leftward", x > 0.55 * width);
    }

    // Testing what hides them takes long, so that waits until the model rests.
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      for (const { mark, at, element } of this.pins.slice(0, 12)) {
        element.classList.toggle(
          "behind",
          !this.body.isKept(at) || !this.body.isSeen(this.moved(mark), this.stage.toward),
        );
      }
    }, 120);
  }
}

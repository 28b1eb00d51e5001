import type { SeriesData } from "./data";
import { button, choice, labelled, row, slider } from "./dom";

const titles = { case: "Load case", mode: "Mode", time: "Time", step: "Growth", field: "Load" };

/** Chooses among the frames of a series: by a list, and for times and steps by a slider too. It also plays them, or swings a mode. */
export class FrameControl {
  readonly element: HTMLElement;
  isPlaying = false;
  private readonly list: HTMLSelectElement;
  private readonly position: HTMLInputElement;
  private readonly play = button("play", "", () => this.setPlaying(!this.isPlaying));
  private timer = 0;

  constructor(
    private readonly series: SeriesData,
    private readonly onFrame: () => void,
    private readonly onPlaying: () => void,
  ) {
    const { kind, frames, first } = series;
    const isSequence = kind === "time" || kind === "step";
    const labels = frames.map((frame) => frame.label);
    this.list = choice("frame", labels, () => this.go(this.list.selectedIndex));
    this.position = slider("frame-position", titles[kind], frames.length - 1, () =>
      this.go(this.position.valueAsNumber),
    );
    this.list.selectedIndex = this.position.valueAsNumber = first;
    this.isPlaying = kind === "mode" && !matchMedia("(prefers-reduced-motion)").matches;
    this.name();
    this.element = row(
      "buttons frames",
      frames[0].label !== "" && labelled(titles[kind], this.list),
      isSequence && frames.length > 1 && this.position,
      (kind === "mode" || (isSequence && frames.length > 1)) && this.play,
    );
  }

  get index(): number {
    return this.list.selectedIndex;
  }

  setPlaying(isPlaying: boolean): void {
    this.isPlaying = isPlaying;
    this.name();
    clearInterval(this.timer);
    if (isPlaying && this.series.kind !== "mode") {
      const count = this.series.frames.length;
      this.timer = setInterval(() => this.go((this.index + 1) % count), Math.min(500, 6000 / count));
    }
    this.onPlaying();
  }

  private name(): void {
    this.play.textContent = this.isPlaying ? "Stop" : this.series.kind === "mode" ? "Swing" : "Play";
  }

  private go(index: number): void {
    this.list.selectedIndex = this.position.valueAsNumber = index;
    this.onFrame();
  }
}

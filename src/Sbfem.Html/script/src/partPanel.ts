import type { PartData } from "./data";
import { button, element, row } from "./dom";

/** What is known of the picked parts of a model, with the lines that select each in a problem file. */
export class PartPanel {
  readonly element = row("picked");

  constructor(private readonly hint: string) {
    this.show([]);
  }

  show(parts: PartData[]): void {
    this.element.replaceChildren(...(parts.length > 0 ? parts.map(describe) : [element("p", {}, this.hint)]));
  }
}

function describe({ title, facts, lines, note }: PartData): HTMLElement {
  const rows = facts.flatMap(([name, value]) => [element("dt", {}, name), element("dd", {}, value)]);
  const text = element("pre", {}, lines);
  const copy = button("", "Copy", () => {
    // If the browser refuses its clipboard, the lines stay selected for the user to copy.
    getSelection()?.selectAllChildren(text);
    navigator.clipboard?.writeText(`${lines}\n`).then(
      () => copy.replaceChildren("Copied"),
      () => copy.replaceChildren("Selected"),
    );
  });
  return row(
    "part",
    element("h3", {}, title),
    element("dl", {}, ...rows),
    lines !== undefined && row("lines", text, copy),
    note !== undefined && element("p", {}, note),
  );
}

// Builds the page's controls. Strings only ever become text.

type Child = Node | string | false | undefined;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<Omit<HTMLElementTagNameMap[Tag], "style" | "innerHTML" | "outerHTML">> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter((child) => child !== false && child !== undefined));
  return made;
}

export function row(className: string, ...children: Child[]): HTMLElement {
  return element("div", { className }, ...children);
}

export function labelled(text: string, ...controls: Child[]): HTMLElement {
  return element("label", {}, element("span", {}, text), ...controls);
}

export function button(id: string, text: string, onclick: () => void): HTMLButtonElement {
  return element("button", { id, type: "button", onclick }, text);
}

export function checkbox(id: string, checked: boolean, onchange: () => void): HTMLInputElement {
  return element("input", { id, type: "checkbox", checked, onchange });
}

export function ticked(box: HTMLInputElement, text: string): HTMLElement {
  return element("label", {}, box, element("span", {}, text));
}

export function slider(id: string, name: string, steps: number, oninput: () => void): HTMLInputElement {
  return element("input", { id, ariaLabel: name, type: "range", min: "0", max: `${steps}`, oninput });
}

/** It takes text, since a field for numbers would follow the reader's locale. What is no number is marked, and ignored. */
export function numberField(id: string, name: string, onchange: (value: number) => void): HTMLInputElement {
  const field = element("input", { id, ariaLabel: name, type: "text", className: "number" });
  field.onchange = () => {
    const value = field.value.trim() === "" ? Number.NaN : Number(field.value.replace("−", "-"));
    field.setCustomValidity(Number.isFinite(value) ? "" : "Write a number, with a point for decimals.");
    if (field.reportValidity()) onchange(value);
  };
  return field;
}

export function showNumber(field: HTMLInputElement, text: string): void {
  field.value = text;
  field.setCustomValidity("");
}

export function setOptions(list: HTMLSelectElement, texts: string[], chosen: number): HTMLSelectElement {
  list.replaceChildren(...texts.map((text) => element("option", {}, text)));
  list.selectedIndex = chosen;
  return list;
}

export function choice(id: string, texts: string[], onchange: () => void): HTMLSelectElement {
  return setOptions(element("select", { id, onchange }), texts, 0);
}

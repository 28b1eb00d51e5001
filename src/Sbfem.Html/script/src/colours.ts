// The colours of fields, of the parts of a model, and of supports and loads.

export type Colour = readonly [red: number, green: number, blue: number];

/** From low to high, in steps that stay apart when a face is shaded. */
export const bands: Colour[] = [
  [56, 76, 178],
  [56, 118, 226],
  [52, 160, 238],
  [54, 198, 216],
  [72, 216, 166],
  [126, 226, 108],
  [186, 230, 74],
  [236, 222, 62],
  [251, 182, 52],
  [248, 134, 38],
  [228, 82, 28],
  [186, 30, 28],
];

export const above: Colour = [238, 130, 238];
export const below: Colour = [150, 154, 164];
export const picked: Colour = [255, 196, 40];
export const ink: Colour = [28, 34, 44];

const curves: Colour[] = [
  [31, 102, 184],
  [224, 106, 16],
  [38, 146, 72],
  [200, 44, 52],
  [132, 88, 180],
  [136, 88, 70],
  [208, 92, 168],
  [20, 160, 176],
  [150, 150, 28],
  [104, 112, 124],
];

export function curveColour(index: number): Colour {
  return curves[index % curves.length];
}

/** Reds for loads, and dark blues for supports. Each entry of a kind has its own shade. */
export function symbolColour(isLoad: boolean, index: number): Colour {
  const loads: Colour[] = [
    [214, 24, 96],
    [150, 52, 16],
    [160, 40, 190],
    [250, 110, 110],
  ];
  const supports: Colour[] = [
    [44, 54, 74],
    [0, 112, 110],
    [120, 130, 150],
    [90, 60, 140],
  ];
  return (isLoad ? loads : supports)[index % 4];
}

export function lighter([red, green, blue]: Colour, share: number): Colour {
  const mix = (part: number) => Math.round(part + share * (255 - part));
  return [mix(red), mix(green), mix(blue)];
}

export function css(colour: Colour, alpha = 1): string {
  return `rgba(${colour.join(", ")}, ${alpha})`;
}

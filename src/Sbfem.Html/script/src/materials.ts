// The shaders. They move each point by its displacement, and cut the body where it lay before it moved.
import { above, bands, below, type Colour } from "./colours";
import { DoubleSide, GreaterDepth, ShaderMaterial, Vector3, Vector4 } from "./libraries";

export class Uniforms {
  /** What displacements are multiplied by. */
  readonly scale = { value: 0 };
  /** A point is cut away if its dot product with the first three exceeds the fourth. */
  readonly cut = { value: new Vector4(0, 0, 0, 1) };
  /** Levels run from 0 to 1 over the colour bar. They are drawn toward its middle by this factor, as a mode swings. */
  readonly swing = { value: 1 };
  /** How far a level may pass the ends and still have their colours. */
  readonly slack = { value: 0 };
  readonly shade = { value: 1 };
}

const toVector = (colour: Colour) => new Vector3(...colour).divideScalar(255);

const moved = `
  uniform float scale;
  attribute vec3 shift;
  varying vec3 rest;
  void move() {
    rest = position;
    gl_Position = projectionMatrix * modelViewMatrix * vec4(position + scale * shift, 1.0);
  }`;

const lit = `
  varying vec3 facing;
  vec3 lit(vec3 colour, float shade) {
    vec3 n = facing / max(length(facing), 1e-3) * (facing.z < 0.0 ? -1.0 : 1.0);
    float light = 0.66 + 0.38 * max(0.0, dot(n, vec3(-0.22, 0.45, 0.86)));
    return colour * mix(1.0, light, shade);
  }`;

const kept = `
  uniform vec4 cut;
  varying vec3 rest;
  bool isKept() { return dot(rest, cut.xyz) <= cut.w; }`;

const uncut = () => ({ cut: { value: new Vector4(0, 0, 0, 1) } });

/** Coloured by a level at each corner, or else by a tint, whose fourth part is 0 for a hidden triangle. */
export function sheetMaterial(uniforms: Uniforms, by: "level" | "tint", isSection: boolean): ShaderMaterial {
  const type = by === "level" ? "float" : "vec4";
  const colour =
    by === "tint"
      ? "if (paint.a < 0.5) discard; vec3 colour = paint.rgb;"
      : `float level = 0.5 + swing * (paint - 0.5);
         int band = int(clamp(level * ${bands.length}.0, 0.0, ${bands.length - 1}.5)) + 1;
         vec3 colour = palette[level > 1.0 + slack ? ${bands.length + 1} : level < -slack ? 0 : band];`;
  return new ShaderMaterial({
    uniforms: {
      ...uniforms,
      ...(isSection ? uncut() : {}),
      palette: { value: [below, ...bands, above].map(toVector) },
    },
    side: DoubleSide,
    polygonOffset: true,
    polygonOffsetFactor: 1,
    polygonOffsetUnits: 1,
    vertexShader: `${moved}
      attribute ${type} painted;
      centroid varying ${type} paint;
      varying vec3 facing;
      void main() { move(); paint = painted; facing = normalMatrix * normal; }`,
    fragmentShader: `${kept} ${lit}
      uniform float swing, slack, shade;
      uniform vec3 palette[${bands.length + 2}];
      centroid varying ${type} paint;
      void main() {
        if (!isKept()) discard;
        ${colour}
        gl_FragColor = vec4(lit(colour, shade), 1.0);
      }`,
  });
}

export function lineMaterial(uniforms: Uniforms, colour: Colour, opacity: number): ShaderMaterial {
  return new ShaderMaterial({
    uniforms: { ...uniforms, colour: { value: toVector(colour) } },
    transparent: true,
    vertexShader: `${moved} void main() { move(); }`,
    fragmentShader: `${kept}
      uniform vec3 colour;
      void main() {
        if (!isKept()) discard;
        gl_FragColor = vec4(colour, ${opacity.toFixed(2)});
      }`,
  });
}

/**
 * A symbol keeps its size on the screen. Its `position` is its foot, and `reach` leads from there to each of its points.
 * Its ghost shows faintly where the body hides it.
 */
export function symbolMaterial(
  uniforms: Uniforms,
  size: { value: number },
  colour: Colour,
  isGhost: boolean,
): ShaderMaterial {
  return new ShaderMaterial({
    ...(isGhost ? { transparent: true, depthWrite: false, depthFunc: GreaterDepth } : {}),
    uniforms: { ...uniforms, size, colour: { value: toVector(colour) } },
    vertexShader: `${moved}
      uniform float size;
      attribute vec3 reach;
      varying vec3 facing;
      void main() {
        move();
        gl_Position += projectionMatrix * modelViewMatrix * vec4(size * reach, 0.0);
        facing = normalMatrix * normal;
      }`,
    fragmentShader: `${kept} ${lit}
      uniform vec3 colour;
      void main() {
        if (!isKept()) discard;
        gl_FragColor = vec4(lit(colour, 1.0) + 0.05, ${isGhost ? "0.16" : "1.0"});
      }`,
  });
}

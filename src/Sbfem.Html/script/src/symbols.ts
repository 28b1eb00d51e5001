import type { Body } from "./body";
import { css, symbolColour } from "./colours";
import type { SymbolSetData } from "./data";
import { checkbox, element, ticked } from "./dom";
import {
  BoxGeometry,
  BufferAttribute,
  BufferGeometry,
  ConeGeometry,
  CylinderGeometry,
  Mesh,
  mergeGeometries,
  Quaternion,
  type ShaderMaterial,
  SphereGeometry,
  TorusGeometry,
  Vector3,
} from "./libraries";
import { symbolMaterial } from "./materials";
import type { Stage } from "./stage";

/** The length of the longest arrow, in pixels. */
const longest = 46;
const axis = new Vector3(0, 1, 0);

/** An arrow with its tip at the origin, and its tail on the y axis. */
function arrow(length: number): BufferGeometry {
  const head = Math.min(0.28, 0.6 * length);
  return mergeGeometries([
    cone(0.36 * head, head),
    new CylinderGeometry(0.03, 0.03, length - head, 5).translate(0, 0.5 * (length + head), 0),
  ]);
}

function cone(radius: number, height: number): BufferGeometry {
  return new ConeGeometry(radius, height, 8).rotateX(Math.PI).translate(0, 0.5 * height, 0);
}

function coil(): BufferGeometry {
  const turn = (i: number) => new TorusGeometry(0.08, 0.02, 4, 8).rotateX(1.3).translate(0, 0.04 + 0.09 * i, 0);
  return mergeGeometries([0, 1, 2].map(turn));
}

/** Those that stand on the origin, and reach along y, in the order of their numbers from 1 on. */
const standing = [
  () => cone(0.11, 0.28),
  () => new BoxGeometry(0.17, 0.17, 0.17).translate(0, 0.085, 0),
  () => new SphereGeometry(0.09, 8, 6).translate(0, 0.09, 0),
  coil,
];

function shapeOf(shape: number, outward: Vector3, way: Vector3): BufferGeometry {
  const turned = (geometry: BufferGeometry, to: Vector3) =>
    geometry.applyQuaternion(new Quaternion().setFromUnitVectors(axis, to.clone().normalize()));
  if (shape > 0) return turned(standing[shape - 1](), outward);

  // An arrow stays outside the body: one that pulls starts at the surface, and one that pushes ends there.
  const length = Math.max(0.15, way.length());
  const slope = way.clone().normalize().dot(outward);
  const start = outward.clone().multiplyScalar(Math.abs(slope) < 0.3 ? 0.1 : 0);
  start.addScaledVector(way.clone().setLength(length), slope > 0.3 ? 1 : slope > -0.3 ? 0.5 : 0);
  return turned(arrow(length), way.clone().negate()).translate(start.x, start.y, start.z);
}

/** The supports and loads on the body, and their legend. */
export class Symbols {
  readonly legend = element("ul", { className: "legend" });
  private readonly box = checkbox("symbols", true, () => this.reveal());
  readonly control = ticked(this.box, "Supports and loads");
  private readonly size = { value: 1 };
  private readonly shapes = new Map<SymbolSetData, BufferGeometry[]>();
  private readonly materials = new Map<string, ShaderMaterial[]>();
  private meshes: Mesh[] = [];

  constructor(
    private readonly stage: Stage,
    private readonly body: Body,
  ) {
    stage.updates.push(() => {
      this.size.value = Math.min(longest, 0.09 * stage.frame.clientWidth) * stage.pixel;
    });
  }

  /** `shiftAt` gives the displacement at a place. */
  show(sets: SymbolSetData[], shiftAt: (at: Vector3) => Vector3): void {
    for (const mesh of this.meshes) mesh.removeFromParent().geometry.dispose();
    const colours = sets.map((set) =>
      symbolColour(set.isLoad, sets.filter((own) => own.isLoad === set.isLoad).indexOf(set)),
    );
    this.meshes = sets.flatMap((set, i) => {
      const geometry = this.geometryOf(set, shiftAt);
      const key = css(colours[i]);
      const make = (isGhost: boolean) => symbolMaterial(this.body.uniforms, this.size, colours[i], isGhost);
      const materials = this.materials.get(key) ?? [make(false), make(true)];
      this.materials.set(key, materials);
      return materials.map((material) => Object.assign(new Mesh(geometry, material), { frustumCulled: false }));
    });
    for (const mesh of this.meshes) this.stage.scene.add(mesh);

    this.legend.replaceChildren(
      ...sets.map((set, i) => {
        const swatch = element("i");
        swatch.style.background = css(colours[i]);
        return element("li", {}, swatch, element("b", {}, set.title), ` ${set.text}`);
      }),
    );
    const places = sets.flatMap((set) => set.shapes.map((_, i) => new Vector3().fromArray(set.places, 9 * i)));
    this.stage.outliers = places.filter((at) => at.length() < 2);
    this.control.hidden = sets.length === 0;
    this.reveal();
  }

  private reveal(): void {
    for (const mesh of this.meshes) mesh.visible = this.box.checked;
    this.legend.hidden = !this.box.checked;
    this.stage.redraw();
  }

  private geometryOf(set: SymbolSetData, shiftAt: (at: Vector3) => Vector3): BufferGeometry {
    const vector = (symbol: number, part: number) => new Vector3().fromArray(set.places, 9 * symbol + 3 * part);
    const shapes = this.shapes.get(set) ?? set.shapes.map((shape, i) => shapeOf(shape, vector(i, 1), vector(i, 2)));
    this.shapes.set(set, shapes);
    if (shapes.length === 0) return new BufferGeometry();

    const all = mergeGeometries(shapes);
    const reach = all.getAttribute("position");
    const [feet, shifts] = [new Float32Array(3 * reach.count), new Float32Array(3 * reach.count)];
    let next = 0;
    shapes.forEach((shape, i) => {
      const [foot, shift] = [vector(i, 0), shiftAt(vector(i, 0))];
      for (let k = 0; k < shape.getAttribute("position").count; k++, next += 3) {
        foot.toArray(feet, next);
        shift.toArray(shifts, next);
      }
    });
    return all
      .setAttribute("reach", reach)
      .setAttribute("position", new BufferAttribute(feet, 3))
      .setAttribute("shift", new BufferAttribute(shifts, 3));
  }
}

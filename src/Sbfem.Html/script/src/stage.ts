import type { PageData } from "./data";
import { button, element, row } from "./dom";
import type { Layer } from "./layer";
import { MOUSE, OrbitControls, OrthographicCamera, Scene, TOUCH, Vector3, WebGLRenderer } from "./libraries";

/** From four sides and a little above, starting in front; then more steeply; and then from below. */
export const corners = [0.6, 1.5, -0.6, -1.5].flatMap((z) =>
  [
    [0.6, -0.8],
    [-0.6, -0.8],
    [0.6, 0.8],
    [-0.6, 0.8],
  ].map(([x, y]) => new Vector3(x, y, z).normalize()),
);

/** The canvas with its camera, which the user turns, moves and zooms. It is drawn only when something has changed. */
export class Stage {
  readonly scene = new Scene();
  readonly camera = new OrthographicCamera(-1, 1, 1, -1, -10, 10);
  readonly canvas = element("canvas", { tabIndex: 0, ariaLabel: "The model" });
  /** Holds the canvas, and the labels over it. */
  readonly frame = row("stage", this.canvas);
  /** Called before each drawing. */
  readonly updates: (() => void)[] = [];
  /** Places off the body that the whole view must hold too. */
  outliers: Vector3[] = [];
  /** Half the height of the view, before zooming. */
  private reach = 1;
  private isDue = false;
  private isPrinting = false;
  private readonly renderer = new WebGLRenderer({ canvas: this.canvas, antialias: true, preserveDrawingBuffer: true });
  private readonly controls: OrbitControls;

  constructor(private readonly page: PageData) {
    this.renderer.setClearColor(0xffffff);
    this.camera.up.set(0, page.dimension === 2 ? 1 : 0, page.dimension === 2 ? 0 : 1);
    this.controls = Object.assign(new OrbitControls(this.camera, this.canvas), { zoomToCursor: true, maxZoom: 2e4 });
    this.controls.minZoom = 0.2;
    this.controls.listenToKeyEvents(this.canvas);
    this.controls.addEventListener("change", () => this.redraw());
    if (page.dimension === 2) {
      this.controls.enableRotate = false;
      this.controls.mouseButtons.LEFT = MOUSE.PAN;
      this.controls.touches.ONE = TOUCH.PAN;
    }

    this.addAxes();
    new ResizeObserver(() => this.redraw()).observe(this.frame);

    // On paper the picture keeps its shape, so that the labels stay over their places.
    addEventListener("beforeprint", () => {
      this.frame.style.setProperty("--shape", `${this.canvas.width / this.canvas.height}`);
      this.isPrinting = true;
    });
    addEventListener("afterprint", () => {
      this.isPrinting = false;
    });
  }

  /** The unit vector toward the viewer. */
  get toward(): Vector3 {
    return this.camera.getWorldDirection(new Vector3()).negate();
  }

  /** The length that one pixel covers. */
  get pixel(): number {
    return (2 * this.reach) / this.camera.zoom / this.frame.clientHeight;
  }

  /** Shows all of a layer from a direction. */
  fit(layer: Layer, toward: Vector3): void {
    this.look(new Vector3(), toward, 1);
    const [least, most] = [new Vector3(9, 9, 9), new Vector3(-9, -9, -9)];
    const at = new Vector3();
    const include = (point: Vector3) => {
      least.min(point.applyMatrix4(this.camera.matrixWorldInverse));
      most.max(point);
    };
    for (let i = 0; i < layer.points.length; i += 3) include(at.fromArray(layer.points, i));
    for (const point of this.outliers) include(at.copy(point));

    // The margin is for the symbols of supports and loads, and for the deformation.
    const { clientWidth: width, clientHeight: height } = this.frame;
    const margin = Math.min(120, 0.25 * width);
    const span = most.clone().sub(least).addScalar(0.05);
    this.reach = 0.5 * height * Math.max(span.x / (width - margin), span.y / (height - margin));
    const middle = least.add(most).multiplyScalar(0.5).applyMatrix4(this.camera.matrixWorld);
    this.look(middle.addScaledVector(toward, -middle.dot(toward)), toward, 1);
  }

  look(target: Vector3, toward: Vector3, zoom: number): void {
    this.controls.target.copy(target);
    this.camera.position.copy(target).add(toward);
    this.camera.zoom = zoom;
    this.controls.update();
    this.camera.updateMatrixWorld();
    this.redraw();
  }

  /** The buttons that show the whole model: from its usual side, and along each axis. */
  viewButtons(layer: () => Layer, usual: Vector3): HTMLElement {
    const along = [new Vector3(1, 0, 0), new Vector3(0, -1, 0), new Vector3(0, -1e-5, 1)];
    const axes = along.map((way, axis) => button(`along-${"xyz"[axis]}`, "xyz"[axis], () => this.fit(layer(), way)));
    for (const own of axes) own.title = `Look along ${own.textContent}`;
    const whole = button("whole", "Whole model", () => this.fit(layer(), usual));
    return row("buttons", whole, ...(this.page.dimension === 3 ? axes : []));
  }

  /** Where a point appears, in pixels from the upper left corner. */
  onScreen(at: Vector3): [number, number] {
    const { x, y } = at.clone().project(this.camera);
    return [0.5 * (1 + x) * this.frame.clientWidth, 0.5 * (1 - y) * this.frame.clientHeight];
  }

  /** A point of the line of sight through a pixel. */
  underPixel(x: number, y: number): Vector3 {
    const { clientWidth: width, clientHeight: height } = this.frame;
    return new Vector3((2 * x) / width - 1, 1 - (2 * y) / height, 0).unproject(this.camera);
  }

  /** Calls back for a pointer that hovers, and for a click or a tap that did not drag. */
  onPointer(visit: (x: number, y: number, isClick: boolean) => void): void {
    let down = [0, 0];
    this.canvas.addEventListener("pointerdown", ({ offsetX, offsetY }) => {
      down = [offsetX, offsetY];
    });
    this.canvas.addEventListener("pointermove", ({ offsetX, offsetY, buttons }) => {
      if (buttons === 0) visit(offsetX, offsetY, false);
    });
    this.canvas.addEventListener("pointerup", ({ offsetX, offsetY, button }) => {
      if (button === 0 && Math.hypot(offsetX - down[0], offsetY - down[1]) < 5) visit(offsetX, offsetY, true);
    });
  }

  redraw(): void {
    if (!this.isDue) requestAnimationFrame(() => this.draw());
    this.isDue = true;
    this.frame.ariaBusy = "true";
  }

  private draw(): void {
    this.isDue = false;
    const { clientWidth: width, clientHeight: height } = this.frame;
    if (this.isPrinting || width * height === 0) return;

    const ratio = Math.min(2, devicePixelRatio);
    if (this.canvas.width !== Math.floor(ratio * width) || this.canvas.height !== Math.floor(ratio * height)) {
      this.renderer.setDrawingBufferSize(width, height, ratio);
    }
    const across = (this.reach * width) / height;
    Object.assign(this.camera, { left: -across, right: across, top: this.reach, bottom: -this.reach });
    this.camera.updateProjectionMatrix();
    this.camera.updateMatrixWorld();
    for (const update of this.updates) update();
    this.renderer.render(this.scene, this.camera);
    this.frame.ariaBusy = `${this.isDue}`;
  }

  private addAxes(): void {
    const names = this.page.axes.slice(0, this.page.dimension);
    const arms = names.map(() => element("i"));
    const tips = names.map((name) => element("b", {}, name));
    this.frame.append(row("axes", ...arms, ...tips));
    this.updates.push(() =>
      arms.forEach((arm, axis) => {
        const { x, y } = new Vector3().setComponent(axis, 1).transformDirection(this.camera.matrixWorldInverse);
        const out = 31 + 3 * names[axis].length * Math.abs(x);
        arm.style.transform = `rotate(${Math.atan2(-y, x)}rad) scaleX(${Math.hypot(x, y)})`;
        tips[axis].style.transform = `translate(calc(${out * x}px - 50%), calc(${-out * y}px - 50%))`;
      }),
    );
  }
}

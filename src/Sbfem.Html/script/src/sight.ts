// Finds the side from which a place on the body is best seen.
import type { Body } from "./body";
import type { Layer } from "./layer";
import { Vector3 } from "./libraries";
import { corners } from "./stage";

/** The directions to the middles of a cube's faces and edges, a little off them so that the view keeps its depth. */
const others = Array.from(
  { length: 27 },
  (_, i) => new Vector3((i % 3) - 1, (Math.floor(i / 3) % 3) - 1, Math.floor(i / 9) - 1),
)
  .filter((way) => way.lengthSq() === 1 || way.lengthSq() === 2)
  .map((way) => way.normalize().addScaledVector(corners[0], 0.2).normalize());

/** How squarely the surface at a place faces a direction, from 0 to 1. On an edge, its best face counts. */
function facing(surface: Layer, at: Vector3): (toward: Vector3) => number {
  const point = surface.nearest(at);
  const normals: Vector3[] = [];
  surface.simplices.forEach((corner, k) => {
    if (corner !== point) return;
    const [a, b, c] = surface.simplex(Math.floor(k / 3)).map((own) => surface.point(own));
    normals.push(b.sub(a).cross(c.sub(a)).normalize());
  });
  return (toward) => Math.max(0, ...normals.map((normal) => Math.abs(normal.dot(toward))));
}

/** The first of the usual directions that shows a place well, or else any that shows it. None if it lies inside. */
export function sideToSee(
  body: Body,
  surface: Layer,
  at: Vector3,
  moved: Vector3,
  isWhole: boolean,
): Vector3 | undefined {
  const squareness = facing(surface, at);
  const bySquareness = (ways: Vector3[]) => ways.toSorted((a, b) => squareness(b) - squareness(a));
  const good = corners.filter((way) => squareness(way) > 0.4);
  const candidates = isWhole
    ? [...good, ...corners.filter((way) => !good.includes(way))]
    : bySquareness([...corners, ...others]);
  return candidates.find((way) => body.isSeen(moved, way));
}

/** A curve has the coordinates of one point after another. */
export function pointsOf(curve: number[]): Vector3[] {
  return Array.from({ length: curve.length / 3 }, (_, i) => new Vector3().fromArray(curve, 3 * i));
}

export function passesNear(curve: number[], at: number[]): boolean {
  const points = pointsOf(curve);
  return points.some((point) => point.distanceTo(new Vector3(...at)) <= 2 * points[0].distanceTo(points[1]));
}

/** That of a plane curve. For a straight one, the cut is taken across it. */
export function normalOf(curve: number[]): Vector3 {
  const [first, middle, last] = [0, 40, 80].map((i) => pointsOf(curve)[i]);
  const along = middle.sub(first);
  const normal = along.clone().cross(last.sub(first));
  return normal.length() > 1e-3 * along.lengthSq() ? normal : along;
}

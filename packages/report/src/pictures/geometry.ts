// The shapes behind the picture of a two-column system. Lengths are in units of the bound on H₀, so they are near 1.
import type { SparseMatrix } from "@hoffman/core";
import type { Result } from "../types.ts";

export type Point = readonly [x: number, y: number];

export interface Box {
  readonly left: number;
  readonly right: number;
  readonly bottom: number;
  readonly top: number;
}

/** A corner of a polygon, and the row of A that gives the edge which leaves it. */
export interface Corner {
  readonly at: Point;
  readonly row?: number;
}

/** normalᵀu ≤ offset, with a normal of length 1. */
interface HalfPlane {
  readonly normal: Point;
  readonly offset: number;
  readonly row: number;
}

export interface Plane {
  readonly unit: number;
  readonly window: Box;
  /** Au ≤ 1, within the window. */
  readonly region: Corner[];
  /** P within the window. Empty unless P has an interior. */
  readonly cone: Corner[];
  /** The directions of the rays that bound P, or that it consists of. */
  readonly rays: Point[];
  /** The witness, scaled to violate its worst row by 1, and the point of P nearest to it. */
  readonly witness?: { readonly u: Point; readonly nearest: Point };
}

const ORIGIN: Point = [0, 0];
/** Cuts shallower than this are invisible. Passing over them keeps the polygon small however many rows there are. */
const SHALLOWEST_CUT = 1e-4;

const dot = (a: Point, b: Point) => a[0] * b[0] + a[1] * b[1];
const quarterTurn = ([x, y]: Point): Point => [-y, x];
const direction = (a: Point): Point => [a[0] / Math.hypot(...a), a[1] / Math.hypot(...a)];
export const scaled = (a: Point, factor: number): Point => [a[0] * factor, a[1] * factor];
export const distance = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);
export const between = (a: Point, b: Point, t = 0.5): Point => [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])];

/** `aspect` is the window's width over its height. */
export function planeOf(matrix: SparseMatrix, result: Result, aspect: number): Plane {
  const unit = result.lower || result.upper || 1;
  const planes = halfPlanes(matrix, unit);
  const rays = raysOf(planes, result);
  const witness = witnessOf(planes, rays, result);

  // Where the bounds are apart, the farthest point may lie well beyond the witness.
  const reach = 1.2 * Math.max(1, Math.min(result.upper / unit, 3), ...(witness?.u ?? []).map(Math.abs));
  const near = clip({ left: -reach, right: reach, bottom: -reach, top: reach }, planes);
  const window = windowAround([ORIGIN, ...near.map(({ at }) => at)], aspect);
  const edges = planes.map((plane) => ({ ...plane, offset: 0 }));
  const cone = result.partition.rankB === 0 ? clip(window, edges) : [];
  return { unit, window, region: clip(window, planes), cone, rays, witness };
}

function halfPlanes({ rows, rowStarts, columnIndices, values }: SparseMatrix, unit: number): HalfPlane[] {
  const planes: HalfPlane[] = [];
  for (let row = 0; row < rows; row++) {
    const a: [number, number] = [0, 0];
    for (let k = rowStarts[row]; k < rowStarts[row + 1]; k++) a[columnIndices[k]] = values[k];
    const length = Math.hypot(...a);
    if (length > 0) planes.push({ normal: direction(a), offset: 1 / (length * unit), row });
  }
  return planes;
}

/** The partition says whether P is a point, a ray, a line or a wedge, so no tolerance has to. */
function raysOf(planes: readonly HalfPlane[], { partition, witnesses }: Result): Point[] {
  if (partition.rankB === 2 || planes.length === 0) return [];
  if (partition.N.length === 0) return [1, -1].map((sign) => scaled(quarterTurn(planes[0].normal), sign));
  const inside = direction([witnesses.xHat[0], witnesses.xHat[1]]);
  if (partition.rankB === 1) return [inside];
  const angle = ({ normal }: HalfPlane) => Math.atan2(dot(normal, quarterTurn(inside)), -dot(normal, inside));
  const leftmost = planes.reduce((best, plane) => (angle(plane) > angle(best) ? plane : best));
  const rightmost = planes.reduce((best, plane) => (angle(plane) < angle(best) ? plane : best));
  return [scaled(quarterTurn(leftmost.normal), -1), quarterTurn(rightmost.normal)];
}

function witnessOf(
  planes: readonly HalfPlane[],
  rays: readonly Point[],
  { witnesses, lower }: Result,
): Plane["witness"] {
  if (!witnesses.lower || !lower) return undefined;
  const towards = direction([witnesses.lower.u[0], witnesses.lower.u[1]]);
  const violation = planes.reduce((worst, { normal, offset }) => Math.max(worst, dot(normal, towards) / offset), 0);
  if (!(violation > 0 && violation < Infinity)) return undefined;
  const u = scaled(towards, 1 / violation);
  const candidates = [ORIGIN, ...rays.map((ray) => scaled(ray, Math.max(0, dot(u, ray))))];
  return { u, nearest: candidates.reduce((best, point) => (distance(u, point) < distance(u, best) ? point : best)) };
}

function windowAround(points: readonly Point[], aspect: number): Box {
  const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
  const [left, right, bottom, top] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  const halfHeight = 0.6 * Math.max(top - bottom, (right - left) / aspect);
  const [x, y] = between([left, bottom], [right, top]);
  return { left: x - aspect * halfHeight, right: x + aspect * halfHeight, bottom: y - halfHeight, top: y + halfHeight };
}

/** Sutherland and Hodgman's clipping. The corners run anticlockwise. */
function clip({ left, right, bottom, top }: Box, planes: readonly HalfPlane[]): Corner[] {
  let corners: Corner[] = [{ at: [left, bottom] }, { at: [right, bottom] }, { at: [right, top] }, { at: [left, top] }];
  for (const { normal, offset, row } of planes) {
    const excess = ({ at }: Corner) => dot(normal, at) - offset;
    if (corners.every((corner) => excess(corner) <= SHALLOWEST_CUT)) continue;
    corners = corners.flatMap((corner, place, all): Corner[] => {
      const next = all[(place + 1) % all.length];
      const [here, there] = [excess(corner), excess(next)];
      const at = between(corner.at, next.at, here / (here - there));
      if (here <= 0) return there <= 0 ? [corner] : [corner, { at, row }];
      return there <= 0 ? [{ at, row: corner.row }] : [];
    });
  }
  return corners;
}

/** Refuses cells that overlap without sharing a facet. The boundary winds about a point once for each cell that holds it. */
import Flatbush from "flatbush";
import { formatPoint, type PolytopalError } from "../../errors.ts";
import { boundsOf, pick } from "../../geometry/points.ts";
import { orientation } from "../../geometry/polygon.ts";
import { vertexMean } from "../../geometry/polyhedron.ts";
import { cross, minus, plus, unit, type Vector } from "../../geometry/vector.ts";
import { countOf, indicesWhere, listAt } from "../../lists.ts";
import { labelBodies } from "../bodies.ts";
import { badCell } from "../topology.ts";
import { getEdges } from "./overlay.ts";
import { dot, type Side, SLANT, type Surface } from "./surface.ts";

export const CURVED_INTERFACE_ADVICE = "bodies that meet on a curved interface need the same facets on both sides";

/** 1 if the ray along x from a point leaves through an edge, −1 if it enters, and else 0. */
function edgeCrossing(xy: Float64Array, [a, b]: Int32Array, [x, y]: readonly number[]): number {
  const ay = xy[2 * a + 1] - y,
    by = xy[2 * b + 1] - y,
    direction = Number(by > 0) - Number(ay > 0);
  return direction * ((xy[2 * a] - x) * by - (xy[2 * b] - x) * ay) > 0 ? direction : 0;
}

/** The side of the origin that a shadow's edge passes on. Ties go as if the origin were moved slightly. */
function sideOf(au: number, av: number, bu: number, bv: number): number {
  return Math.sign(au * bv - av * bu || av - bv || bu - au);
}

/** The same for the slanted ray and the fan of a face. */
function faceCrossing(
  xyz: Float64Array,
  ring: Int32Array,
  centre: readonly number[],
  [x, y, z]: readonly number[],
): number {
  const mz = centre[2] - z,
    mu = centre[0] - x + SLANT[0] * mz,
    mv = centre[1] - y + SLANT[1] * mz;
  let sum = 0;
  for (let k = -1, au = 0, av = 0, az = 0; k < ring.length; k++) {
    const p = 3 * ring[k < 0 ? ring.length - 1 : k],
      bz = xyz[p + 2] - z,
      bu = xyz[p] - x + SLANT[0] * bz,
      bv = xyz[p + 1] - y + SLANT[1] * bz;
    const side = k < 0 ? 0 : sideOf(au, av, bu, bv);
    if (side === sideOf(mu, mv, au, av) && side === sideOf(bu, bv, mu, mv)) {
      const height = mz * (au * bv - av * bu) + az * (bu * mv - bv * mu) + bz * (mu * av - mv * au);
      if (side * height > 0) sum += side;
    }
    au = bu;
    av = bv;
    az = bz;
  }
  return sum;
}

function crossing(
  { dimension, vertices }: Surface,
  ring: Int32Array,
  centre: readonly number[],
  point: readonly number[],
): number {
  return dimension === 2 ? edgeCrossing(vertices, ring, point) : faceCrossing(vertices, ring, centre, point);
}

/** Returns a function that counts the cells around a point. A 2D ray is limited to the bodies whose bounds contain the point. */
function createWindingCounter(surface: Surface): (point: readonly number[]) => number {
  const { dimension, vertices } = surface;
  const sumCrossings = (sides: readonly Side[], point: Vector): number =>
    sides.reduce((sum, { ring, centre }) => sum + crossing(surface, ring, centre, point), 0);
  if (dimension === 3) return (point) => sumCrossings(surface.sidesOnRay(point, Infinity), point);
  const bodies = labelBodies(surface.topology);
  const groups = [...Map.groupBy(surface.sides, ({ cell }) => bodies[cell])];
  const index = new Flatbush(groups.length);
  const maxXs = groups.map(([, sides]) => {
    const corners = sides.flatMap(({ ring }) => Array.from(ring));
    const { min, max } = boundsOf(pick(vertices, dimension, corners), dimension);
    index.add(min[0], min[1], max[0], max[1]);
    return max[0];
  });
  index.finish();
  return (point) => {
    const [x, y] = point;
    const found = index.search(x, y, x, y);
    const maxX = found.reduce((max, group) => Math.max(max, maxXs[group]), x);
    const foundBodies = new Set(found.map((group) => groups[group][0]));
    return sumCrossings(
      surface.sidesOnRay(point, maxX).filter(({ cell }) => foundBodies.has(bodies[cell])),
      point,
    );
  };
}

function holds(surface: Surface, cell: number, point: readonly number[]): boolean {
  const { facets, cellFacets, facetCells } = surface.topology;
  const add = (sum: number, facet: number): number => {
    const ring = listAt(facets, facet),
      crossed = crossing(surface, ring, vertexMean(surface.vertices, surface.dimension, ring), point);
    return facetCells[2 * facet] === cell ? sum + crossed : sum - crossed;
  };
  return listAt(cellFacets, cell).reduce(add, 0) > 0;
}

function cellsAt(surface: Surface, point: readonly number[]): Int32Array {
  return indicesWhere(countOf(surface.topology.cells), (cell) => holds(surface, cell, point));
}

/** Overlaps shallower than this may come from rounding. */
function depthOf(surface: Surface, { thickness }: Side): number {
  return Math.min(surface.slack, 0.25 * thickness);
}

/** Moves `point` from a side into its cell. */
function moveInside(surface: Surface, side: Side, point: readonly number[]): number[] {
  return point.map((x, k) => x - depthOf(surface, side) * side.normal[k]);
}

/** Returns the points at which the edges of `side` cross the plane of `other`, sorted along `direction`. */
function findPlaneCrossings(surface: Surface, side: Side, other: Side, direction: Vector): Vector[] {
  const points = getEdges(side.ring).flatMap(([start, end]) => {
    const startHeight = surface.getHeight(other, start);
    const endHeight = surface.getHeight(other, end);
    if (startHeight > 0 === endHeight > 0) return [];
    return [plus(surface.pointAt(start), surface.between(start, end), startHeight / (startHeight - endHeight))];
  });
  return points.sort((a, b) => dot(minus(a, b), direction));
}

/** Returns a point behind both faces for each segment in which they intersect transversally. */
function findIntersectionProbes(surface: Surface, first: Side, second: Side): Vector[] {
  const depth = Math.min(depthOf(surface, first), depthOf(surface, second));
  const isStraddling = (side: Side, plane: Side): boolean => {
    const [minHeight, maxHeight] = surface.getHeightRange(plane, side.ring);
    return Math.min(-minHeight, maxHeight) > depth + plane.warp;
  };
  if (!isStraddling(first, second) || !isStraddling(second, first)) return [];
  const direction = unit(cross(first.normal, second.normal));
  const firstPoints = findPlaneCrossings(surface, first, second, direction);
  const secondPoints = findPlaneCrossings(surface, second, first, direction);
  const offset = -(depth + first.warp + second.warp) / (1 + dot(first.normal, second.normal));
  const getAdvance = (from: Vector, to: Vector): number => dot(minus(to, from), direction);
  const probes: Vector[] = [];
  for (let i = 0; i < firstPoints.length; i += 2) {
    for (let j = 0; j < secondPoints.length; j += 2) {
      const start = getAdvance(firstPoints[i], secondPoints[j]) > 0 ? secondPoints[j] : firstPoints[i];
      const length = Math.min(getAdvance(start, firstPoints[i + 1]), getAdvance(start, secondPoints[j + 1]));
      if (length > 2 * depth)
        probes.push(plus(plus(start, direction, length / 2), plus(first.normal, second.normal), offset));
    }
  }
  return probes;
}

function createOverlapError(bodies: Int32Array, first: number, second: number, detail: string): PolytopalError {
  const advice = bodies[first] === bodies[second] ? "" : `; ${CURVED_INTERFACE_ADVICE}`;
  return badCell(second, `overlaps cell ${first}${detail}${advice}`);
}

function refuseCrossings(surface: Surface, bodies: Int32Array): void {
  const straddles = (line: Side, { ring: [c, d] }: Side): boolean => {
    const [a, b] = line.ring,
      isClear = (vertex: number): boolean => surface.place(a, b, vertex)[1] > depthOf(surface, line);
    return (
      orientation(surface.vertices, a, b, c) * orientation(surface.vertices, a, b, d) < 0 && isClear(c) && isClear(d)
    );
  };
  for (const side of surface.sides) {
    const other = surface
      .sidesNear(side.ring, 0)
      .find((each) => each.cell > side.cell && straddles(side, each) && straddles(each, side));
    if (other)
      throw createOverlapError(bodies, side.cell, other.cell, `: their edges cross near ${formatPoint(side.centre)}`);
  }
}

/** Looks for crossing edges or faces, and under the centre of each side and beside each corner. `bodies` labels each cell. */
export function refuseOverlaps(surface: Surface, bodies: Int32Array): void {
  const countWinding = createWindingCounter(surface);
  const probe = (point: Vector): void => {
    if (!(countWinding(point) > 1)) return;
    const [first, second] = cellsAt(surface, point);
    if (second === undefined) throw badCell(first, `overlaps itself at ${formatPoint(point)}`);
    throw createOverlapError(bodies, first, second, ` at ${formatPoint(point)}`);
  };
  if (surface.dimension === 2) refuseCrossings(surface, bodies);
  const isProbed = new Uint8Array(surface.thicknessAt.length);
  for (const side of surface.sides) {
    probe(moveInside(surface, side, side.centre));
    if (surface.dimension === 2) continue;
    for (const vertex of side.ring) {
      if (isProbed[vertex]) continue;
      isProbed[vertex] = 1;
      const corner = surface.pointAt(vertex);
      probe(moveInside(surface, side, plus(corner, minus(side.centre, corner), 0.02)));
    }
    for (const other of surface.sidesNear(side.ring, 0))
      if (other.cell > side.cell) findIntersectionProbes(surface, side, other).forEach(probe);
  }
}

/** The plates of Rashid and Sadri (2012), with substitutes for their dimensions, and their measure of error. */
import {
  box,
  difference,
  disk,
  elasticity,
  gridMesh,
  lagrange,
  type Mesh,
  partitioned,
  type PartitionedOptions,
  partitionedRule,
  recursiveMesh,
  type Solution,
  solve,
} from "../../src/index.ts";
import { squareRule } from "../../src/space/rules.ts";
import { cellsOf, mapped, unitSquare } from "./meshes.ts";

const POISSON = 0.3;
export const material = elasticity({ young: 3600, poisson: POISSON, plane: "strain", meanDilation: true });

/** Partitioned elements with these options, or bilinear ones. */
export type Method = PartitionedOptions | "Q4";
export const elementOf = (method: Method) => (method === "Q4" ? lagrange() : partitioned(method));

export const polygonsOf = (mesh: Mesh) =>
  cellsOf(mesh).map((ring) => ring.map((v) => [mesh.vertices[2 * v], mesh.vertices[2 * v + 1]]));

export const largestDiameter = (mesh: Mesh) =>
  Math.max(
    ...polygonsOf(mesh).map((ring) =>
      Math.max(...ring.flatMap(([x, y]) => ring.map(([u, v]) => Math.hypot(x - u, y - v)))),
    ),
  );

/** The Gauss rule of a degree on a bilinear quadrilateral. */
export function gaussRule([a, b, c, d]: number[][], degree: number) {
  const {
    weights,
    coordinates: [us, vs],
  } = squareRule(degree);
  const twist = (k: number) => a[k] - b[k] + c[k] - d[k];
  const byU = (q: number, k: number) => b[k] - a[k] + vs[q] * twist(k),
    byV = (q: number, k: number) => d[k] - a[k] + us[q] * twist(k);
  return {
    points: us.flatMap((u, q) => [0, 1].map((k) => a[k] + u * byU(q, k) + vs[q] * (d[k] - a[k]))),
    weights: weights.map((w, q) => w * (byU(q, 0) * byV(q, 1) - byU(q, 1) * byV(q, 0))),
  };
}

/** The relative error in the energy norm, summed with the rule of a method on a mesh. */
export function energyError(
  solution: Solution,
  mesh: Mesh,
  method: Method,
  stressAt: (points: number[]) => ArrayLike<number>,
): number {
  const rules = polygonsOf(mesh).map((ring) => (method === "Q4" ? gaussRule(ring, 3) : partitionedRule(ring, method)));
  const points = rules.flatMap((rule) => [...rule.points]),
    weights = rules.flatMap((rule) => [...rule.weights]);
  const known = stressAt(points),
    errors = solution.stress(points).map((value, i) => value - known[i]);
  const energy = (s: ArrayLike<number>) =>
    weights.reduce(
      (sum, w, q) =>
        sum +
        w * (s[3 * q] ** 2 + s[3 * q + 1] ** 2 + 2 * s[3 * q + 2] ** 2 - POISSON * (s[3 * q] + s[3 * q + 1]) ** 2),
      0,
    );
  return Math.sqrt(energy(errors) / energy(known));
}

export const block = box({ min: [-1.5, -1], max: [1.5, 1] });

/** From the Airy function cos kx · f(y), with f = A cosh ky + B y sinh ky, f′(1) = 0 and k² f(1) = 1. */
function airyStress(x: number, y: number): number[] {
  const k = (2 * Math.PI) / 3,
    ratio = -(1 / k + 1 / Math.tanh(k));
  const b = 1 / (k * k * (ratio * Math.cosh(k) + Math.sinh(k))),
    a = ratio * b,
    cosh = Math.cosh(k * y),
    sinh = Math.sinh(k * y);
  const f = a * cosh + b * y * sinh,
    slope = (a * k + b) * sinh + b * k * y * cosh;
  return [(k * k * f + 2 * b * k * cosh) * Math.cos(k * x), -k * k * f * Math.cos(k * x), k * slope * Math.sin(k * x)];
}

/** The energy error of the block under a pressure of cos kx above and below, by default with the solution's own rule. */
export function compression(mesh: Mesh, method: Method, rule: [Mesh, Method] = [mesh, method]): number {
  const traction = (sign: number, ...entries: number[]) =>
    entries.map((i) => (x: number, y: number) => sign * airyStress(x, y)[i]);
  const boundary = [
    { on: "left", traction: traction(-1, 0, 2) },
    { on: "right", traction: traction(1, 0, 2) },
    { on: "bottom", traction: traction(-1, 2, 1) },
    { on: "top", traction: traction(1, 2, 1) },
    { at: [-1.5, -1], value: [0, 0] },
    { at: [1.5, -1], value: [null, 0] },
  ];
  return energyError(solve({ mesh, element: elementOf(method), physics: material, boundary }), ...rule, (points) =>
    points.flatMap((x, i) => (i % 2 ? [] : airyStress(x, points[i + 1]))),
  );
}

/** The three squares of an L shape with eight vertices. */
export function threeSquares(ring: number[][]): number[][][] {
  const turns = ring.map(([x, y], k) => {
    const [a, b] = [ring.at(k - 1)!, ring[(k + 1) % 8]];
    return (x - a[0]) * (b[1] - y) - (y - a[1]) * (b[0] - x);
  });
  const reflex = turns.indexOf(Math.min(...turns));
  return [
    [0, 1, 2, 3],
    [0, 3, 4, 5],
    [0, 5, 6, 7],
  ].map((square) => square.map((k) => ring[(reflex + k) % 8]));
}

const CENTRE = 3.5,
  RADIUS = 1.5;
/** The upper right quarter of a 16 × 10 plate with two holes. */
export const quarterPlate = difference({
  domains: [box({ min: [0, 0], max: [8, 5] }), disk({ center: [CENTRE, 0], radius: RADIUS })],
});

/** 4 n × n quadrilaterals on the quarter plate, between rays from the hole. */
export function quarterGrid(n: number): Mesh {
  const grid = mapped(gridMesh({ domain: unitSquare, divisions: [n, 4 * n] }), ([u, v]) => {
    const s = 4 * v,
      outer = s <= 1 ? [8, 5 * s] : s <= 3 ? [12 - 4 * s, 5] : [0, 20 - 5 * s],
      t = (u * (1 + u)) / 2;
    const inner = [CENTRE + RADIUS * Math.cos(Math.PI * v), RADIUS * Math.sin(Math.PI * v)];
    return inner.map((x, k) => (1 - t) * x + t * outer[k]);
  });
  return grid.withTags({
    boundaries: { left: "x < 1e-9", right: "x > 8 - 1e-9", bottom: "y < 1e-9", top: "y > 5 - 1e-9" },
  });
}

/** Polygons on the quarter plate that grow with the distance from the hole, as those quadrilaterals do. */
export const quarterPolygons = (cells: number, seed = 1) =>
  recursiveMesh({ domain: quarterPlate, size: `hypot(x - ${CENTRE}, y)`, cells, seed });

/** Unit shear all round the plate, which is antisymmetric about both axes. */
export function shearedPlate(mesh: Mesh, method: Method): Solution {
  const boundary = [
    { on: "left", value: [null, 0] },
    { on: "bottom", value: [0, null] },
    { on: "right", traction: [0, 1] },
    { on: "top", traction: [1, 0] },
    { at: [8, 0], value: [0, 0] },
  ];
  return solve({ mesh, element: elementOf(method), physics: material, boundary });
}

/** Moves the points that lie between a chord and the hole's rim onto the rim. */
export function outsideHole(points: number[]): number[] {
  return points.flatMap((x, i) => {
    const y = points[i + 1],
      stretch = Math.max(1, RADIUS / Math.hypot(x - CENTRE, y));
    return i % 2 ? [] : [CENTRE + stretch * (x - CENTRE), stretch * y];
  });
}

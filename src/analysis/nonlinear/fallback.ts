/**
 * The strain at a clamped corner has no bound. An element of order 2 follows it until a cell folds over, which ends the run
 * although the body as a whole is stable. A linear element does not, and takes over if it gives the same curve.
 */
import { pick } from "../../geometry/points.ts";
import { cross, dot } from "../../geometry/vector.ts";
import { sampleInCells } from "../../space/sample.ts";
import { buildModel, type Model } from "../model.ts";
import type { LoadStep, Solution } from "../solution.ts";
import { ignoreWarning } from "../warnings.ts";

/** Of |F|² / (d J^(2/d)), which is 1 without distortion. In the plane, 1.5 is a ratio of 2.6 between the principal stretches, a little below that at which a free surface wrinkles. */
const MAX_DISTORTION = 1.5;
const CURVE_TOLERANCE = 0.05;

function computeDistortion(gradient: Float64Array, d: number): number {
  const f = (i: number, j: number): number => (i < d && j < d ? gradient[i * d + j] : 0) + Number(i === j);
  const [x, y, z] = [0, 1, 2].map((i) => [f(i, 0), f(i, 1), f(i, 2)]);
  const squaredNorm = dot(x, x) + dot(y, y) + (d === 3 ? dot(z, z) : 0);
  const determinant = dot(x, cross(y, z));
  return determinant > 0 ? squaredNorm / (d * determinant ** (2 / d)) : Infinity;
}

/** Returns a cell that is severely distorted at one of its vertices, or undefined. */
export function findDistortedCell({ model: { basis }, coefficients }: Solution): number | undefined {
  const { vertices, dimension: d, cells } = basis.mesh;
  const owners = new Int32Array(cells.items.length);
  for (let cell = 0; cell < basis.mesh.cellCount; cell++)
    owners.fill(cell, cells.offsets[cell], cells.offsets[cell + 1]);
  const { gradients } = sampleInCells(basis, coefficients, owners, pick(vertices, d, cells.items));
  return owners.find((_, k) => computeDistortion(gradients.subarray(k * d * d, (k + 1) * d * d), d) > MAX_DISTORTION);
}

/** The same problem with the linear default element. It reports no warnings, since its result may be discarded. */
export function createLinearModel({ problem }: Model): Model {
  return buildModel({ ...problem, physics: { ...problem.physics, defaultOrder: undefined }, onWarning: ignoreWarning });
}

/** Whether two runs have nearly the same forces and largest displacement at a load step. */
export function isSameStep(expected: LoadStep, actual: LoadStep): boolean {
  const getForces = ({ boundaries }: LoadStep): number[] => boundaries.flatMap(({ force }) => force);
  const isClose = (a: readonly number[], b: readonly number[]): boolean =>
    Math.hypot(...a.map((value, k) => value - b[k])) <= CURVE_TOLERANCE * Math.hypot(...a);
  return (
    isClose(getForces(expected), getForces(actual)) && isClose([expected.maxDisplacement], [actual.maxDisplacement])
  );
}

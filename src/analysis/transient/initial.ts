/** Initial data as coefficients. */
import { PolytopalError } from "../../errors.ts";
import { differentiate } from "../../expression/differentiate.ts";
import { TIME } from "../../expression/expression.ts";
import { evaluateFields, expressionOf, field, type Field, isZero, type PointFunction } from "../../expression/field.ts";
import { pick } from "../../geometry/points.ts";
import { triangulate } from "../../geometry/polygon.ts";
import { listAt, sequence, subsample } from "../../lists.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { type Components, exactFields, fullFields } from "../../physics/exact.ts";
import { massForm } from "../../physics/forms.ts";
import { hasYielded } from "../../physics/nonlinear/plastic-results.ts";
import type { History } from "../../physics/physics.ts";
import { sampleInCells } from "../../space/sample.ts";
import type { HeapMatrix } from "../../sparse/matrix.ts";
import { Arena } from "../../wasm/heap.ts";
import type { Assembler } from "../assembler.ts";
import type { Model } from "../model.ts";
import { Solution } from "../solution.ts";
import { HeldSystem } from "./held-system.ts";
import { getRange, limitToRange, RANGE_TOLERANCE, type ValueRange } from "./limiter.ts";

/** Fields to project, or the coefficients themselves. */
export type InitialData = readonly Field[] | Float64Array;

const MAX_SAMPLE_COUNT = 256;
/** The smallest difference from a Dirichlet value that is a jump, relative to the range of the initial state. */
const MIN_JUMP = 0.25;
const ROUND_OFF = 1e-10;

/** A point of a cell at which no element has a node. */
function getGenericPoint(mesh: Mesh, cell: number): number[] {
  const vertices = listAt(mesh.cells, cell);
  if (mesh.dimension === 3)
    return [...mesh.cellCentre(cell)].map((x, axis) => x + 0.13 * (mesh.vertices[3 * vertices[0] + axis] - x));
  const corners = pick(mesh.vertices, 2, triangulate(mesh.vertices, vertices).slice(0, 3));
  return [0, 1].map((axis) => 0.47 * corners[axis] + 0.31 * corners[2 + axis] + 0.22 * corners[4 + axis]);
}

/** Whether a solution's coefficients stand for the same function in a model's basis, as judged in a sample of the cells. */
function hasSameBasis({ problem, basis }: Model, solution: Solution): boolean {
  const other = solution.model.basis;
  if (solution.mesh !== problem.mesh || other.flux) return false;
  // The bubbles of control volumes are found anew.
  if (basis.volumes && other.volumes) return other.space.sharedCount === basis.space.nodeCount;
  if (other.space.nodeCount !== basis.space.nodeCount || other.mesh.cellCount !== basis.mesh.cellCount) return false;
  const cells = Int32Array.from(subsample(sequence(basis.mesh.cellCount), MAX_SAMPLE_COUNT));
  const points = Float64Array.from([...cells].flatMap((cell) => getGenericPoint(basis.mesh, cell)));
  const [expected, actual] = [other, basis].map(
    (each) => sampleInCells(each, solution.coefficients, cells, points).values,
  );
  return expected.every((value, i) => Object.is(value, actual[i]));
}

/** A field for each component of a solution, which is evaluated in batches. */
function getSolutionFields(key: string, solution: Solution): Field[] {
  const { components } = solution;
  return Array.from({ length: components }, (_, component) => {
    const evaluateBatch = (points: Float64Array): Float64Array => {
      const [cells, located] = solution.locate(points, `${key}: the solution does not cover this mesh`);
      const { values } = sampleInCells(solution.model.basis, solution.coefficients, cells, located);
      return values.filter((_, k) => k % components === component);
    };
    const { dimension } = solution.mesh;
    const source: PointFunction = (...point) => evaluateBatch(Float64Array.from(point.slice(0, dimension)))[0];
    return { ...field(key, source), batch: { dimension, evaluate: evaluateBatch } };
  });
}

/** The plastic history that an initial solution brings, which needs its coefficients to carry over as they are. */
export function getInitialHistory(model: Model, given: unknown, data: InitialData): History | undefined {
  const history = given instanceof Solution ? given.model.history : undefined;
  if (!history || !hasYielded(history)) return undefined;
  if (data instanceof Float64Array && model.equation.materials.every(({ nonlinear }) => nonlinear?.history))
    return history;
  throw new PolytopalError(
    "invalid-input",
    "initial has a plastic history, which carries over only to plasticity with the same mesh and element; to start without it, give functions that evaluate the solution",
  );
}

export function initialData(
  model: Model,
  key: "initial" | "initialVelocity",
  given: Components | Solution = model.problem.manufactured ? "exact" : 0,
): InitialData {
  const { problem, equation } = model;
  if (given instanceof Solution) {
    if (given.components !== equation.components || given.mesh.dimension !== problem.mesh.dimension)
      throw new PolytopalError(
        "invalid-input",
        `${key} is a solution with ${given.components} components in ${given.mesh.dimension}D, but this problem has ${equation.components} in ${problem.mesh.dimension}D`,
      );
    return hasSameBasis(model, given) ? given.coefficients : getSolutionFields(key, given);
  }
  if (given !== "exact") return fullFields(key, given, equation.components);
  if (problem.exact === undefined)
    throw new PolytopalError("invalid-input", `${key} is "exact", but the problem has no exact solution`);
  const { values } = exactFields(problem.exact);
  return key === "initial" ? values : values.map((each) => field(key, differentiate(expressionOf(each, key), TIME)));
}

/**
 * Completes x, which is in the heap and set at the supports. Fields are projected in the norm of the mass, which
 * keeps the element's order, and the heat or momentum of a free body.
 */
export function project(all: Assembler, free: Assembler, data: InitialData, x: Float64Array): void {
  if (data instanceof Float64Array) return free.unknowns.forEach((unknown) => (x[unknown] = data[unknown]));
  if (data.every(isZero) && x.every((value) => value === 0)) return;
  using arena = new Arena();
  solveProjection(arena, all, free, data, x);
}

/** Writes the projection of `data` into x. Returns the mass matrix, with a row for every DOF. */
function solveProjection(
  arena: Arena,
  all: Assembler,
  free: Assembler,
  data: readonly Field[],
  x: Float64Array,
): HeapMatrix {
  const { materials, components } = all.model.equation;
  const matrix = all.newMatrix(arena);
  const load = arena.doubles(matrix.rows);
  all.add(
    materials.map(({ cells, mass }) => ({ cells, form: massForm(components, mass.fields[0], data) })),
    { matrix, load },
  );
  new HeldSystem(arena, free, matrix, all.model.problem.solver).solve(load, x);
  return matrix;
}

/** The range of a field at the vertices, unless it is singular at one. */
function tryGetVertexRange(data: readonly Field[], { vertices, dimension }: Mesh): ValueRange | undefined {
  try {
    return getRange(evaluateFields(data, vertices, dimension));
  } catch (error) {
    if (error instanceof PolytopalError && error.code === "invalid-input") return undefined;
    throw error;
  }
}

/**
 * As `project`, for a scalar whose DOFs are the values at the vertices, but within the range of the data: the Dirichlet
 * values play no part, and an overshoot beside a jump is limited. Returns whether the data jump to those values.
 */
export function projectWithinRange(all: Assembler, free: Assembler, data: InitialData, x: Float64Array): boolean {
  using arena = new Arena();
  const projection = arena.doubles(x.length);
  if (data instanceof Float64Array) projection.set(data);
  else if (!data.every(isZero)) {
    const mass = solveProjection(arena, all, all, data, projection);
    const range = tryGetVertexRange(data, all.model.basis.mesh);
    if (range) limitToRange(mass, projection, range, RANGE_TOLERANCE * (range.max - range.min), () => true);
  }
  for (const dof of free.unknowns) x[dof] = projection[dof];
  const { min, max } = getRange(x, getRange(projection));
  return x.some(
    (value, dof) => Math.abs(value - projection[dof]) > MIN_JUMP * (max - min) + ROUND_OFF * Math.abs(value),
  );
}

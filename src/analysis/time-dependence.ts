/** Finds out whether data depend on t. An expression shows that; a function is evaluated at several times. */
import { PolytopalError } from "../errors.ts";
import { type Field, type PointFunction, variesInTime } from "../expression/field.ts";
import { pick } from "../geometry/points.ts";
import { subsample } from "../lists.ts";
import type { Mesh } from "../mesh/mesh.ts";
import type { Boundary } from "../physics/boundary.ts";
import type { Equation } from "../physics/physics.ts";
import type { Basis } from "../space/basis.ts";

/** The part of a mesh on which a field is evaluated. A `vertex` of −1 is none. */
export interface FieldDomain {
  readonly cells?: Int32Array;
  readonly facets?: Int32Array;
  readonly vertex?: number;
}

const MAX_SAMPLE_COUNT = 256;
/** Not round, so that a periodic function does not repeat itself. */
const STEADY_SAMPLE_TIMES = [0.618, 1618.034];

function getSamplePoints(mesh: Mesh, { cells, facets = new Int32Array(), vertex = -1 }: FieldDomain): number[][] {
  if (vertex >= 0) return [[...pick(mesh.vertices, mesh.dimension, [vertex])]];
  return subsample(cells ?? facets, MAX_SAMPLE_COUNT).map((index) => [
    ...(cells ? mesh.cellCentre(index) : mesh.facetCentre(index)),
  ]);
}

/** A function need not be defined at a sample, since the analysis may never evaluate it there. */
function tryEvaluate(source: PointFunction, [x, y, z = 0]: readonly number[], time: number): unknown {
  try {
    return source(x, y, z, time);
  } catch {
    return undefined;
  }
}

/** Whether a function's value at `time` differs from that at 0. One that does not repeat its own values is random instead. */
export function changesWithTime(source: PointFunction, point: readonly number[], time: number): boolean {
  const [before, value, after] = [0, time, 0].map((each) => tryEvaluate(source, point, each));
  return Object.is(before, after) && !Object.is(before, value);
}

/** Whether an expression has a t, or a function changes between 0 and one of `times` at a sample of its domain. */
export function dependsOnTime(field: Field, mesh: Mesh, domain: FieldDomain, times: readonly number[]): boolean {
  const { source } = field;
  if (typeof source !== "function") return variesInTime(field);
  return getSamplePoints(mesh, domain).some((point) => times.some((time) => changesWithTime(source, point, time)));
}

/** Throws if the data of a linear problem without time depend on t. An eigenproblem has no loads, but a mass. */
export function assertSteady(
  { basis, equation, boundary }: { readonly basis: Basis; readonly equation: Equation; readonly boundary: Boundary },
  hasLoads: boolean,
): void {
  const assertConstant = (fields: readonly (Field | null)[], domain: FieldDomain): void => {
    const varying = fields.find((field) => field && dependsOnTime(field, basis.mesh, domain, STEADY_SAMPLE_TIMES));
    if (varying)
      throw new PolytopalError(
        "invalid-input",
        `${varying.place} depends on t, which is the time and not the solution, but this problem is steady; replace t by a number, or use a transient analysis`,
      );
  };
  for (const { cells, stiffness, mass, loads } of equation.materials) {
    const fields = hasLoads
      ? stiffness.fields
      : [...stiffness.fields.filter((field) => !loads.includes(field)), ...mass.fields];
    assertConstant(fields, { cells });
  }
  if (!hasLoads) return;
  for (const term of boundary.terms) assertConstant(term.form.fields, term);
  for (const condition of [...boundary.supports, ...boundary.pointLoads]) assertConstant(condition.values, condition);
}

/** The lowest eigenpairs of K x = λ M x, by a block Davidson method whose corrections solve with K − σ M. */
import { PolytopalError } from "../errors.ts";
import { seededRandom } from "../geometry/random.ts";
import { sparseKernels } from "../wasm/generated/sparse.ts";
import type { Arena } from "../wasm/heap.ts";
import { type HeapMatrix, heapMatrix } from "./matrix.ts";
import { prepareSolver, type Solver } from "./solver.ts";
import { Subspace } from "./subspace.ts";
import type { SolverReport, System } from "./system.ts";

/** On the corrections to unit eigenvectors. Eigenvalues are right to about its square. */
const TOLERANCE = 1e-8;
const MAX_ITERATIONS = 200;

export interface Eigenpairs {
  /** Ascending. */
  readonly values: number[];
  /** Orthonormal under the mass matrix. */
  readonly vectors: Float64Array[];
  readonly report: SolverReport;
}

function trace({ rows, offsets, indices, values }: HeapMatrix): number {
  let sum = 0;
  for (let i = 0; i < rows; i++)
    for (let p = offsets[i]; p < offsets[i + 1]; p++) if (indices[p] === i) sum += values[p];
  return sum;
}

/** K + τ M, with τ just large enough to make the matrix of a free body definite. Both have one pattern. */
function shifted(arena: Arena, stiffness: HeapMatrix, mass: HeapMatrix): HeapMatrix {
  const shift = (1e-8 * trace(stiffness)) / trace(mass),
    values = arena.doublesOf(stiffness.values);
  for (let p = 0; p < values.length; p++) values[p] += shift * mass.values[p];
  return heapMatrix(arena, stiffness.offsets, stiffness.indices, values);
}

/** The block holds more vectors than are wanted, so eigenvalues of any multiplicity come out in full. */
export function lowestEigenpairs(
  arena: Arena,
  system: System,
  mass: HeapMatrix,
  count: number,
  isSingular: boolean,
  choice?: Solver,
): Eigenpairs {
  const { matrix: stiffness } = system,
    n = stiffness.rows,
    block = Math.min(n, count + Math.max(3, count >> 2));
  const solver = prepareSolver(
    arena,
    { ...system, matrix: isSingular ? shifted(arena, stiffness, mass) : stiffness },
    choice,
  );
  const subspace = new Subspace(arena, stiffness, mass, Math.min(n, 4 * block)),
    random = seededRandom(1);
  const vectors = Array.from({ length: block }, () => arena.doubles(n)),
    [residual, inertia, correction] = [0, 1, 2].map(() => arena.doubles(n));
  let type = "";
  for (let tries = 0; subspace.size < block; tries++) {
    if (tries > 4 * block)
      throw new PolytopalError("singular", `the mass matrix has a rank of only ${subspace.size}; ask for fewer modes`);
    for (let i = 0; i < n; i++) correction[i] = random() - 0.5;
    sparseKernels().multiply(mass.address, correction, inertia);
    if (tries < block) ({ type } = solver.solve(inertia, correction));
    subspace.extend(correction, 0);
  }
  for (let iterations = 1; iterations <= MAX_ITERATIONS; iterations++) {
    const values = subspace.ritz(vectors);
    if (subspace.capacity < n && subspace.size + block > subspace.capacity) subspace.restart(vectors, values);
    let isSettled = true,
      largest = 0;
    for (let k = 0; k < block && !(isSettled && k === count); k++) {
      sparseKernels().multiply(stiffness.address, vectors[k], residual);
      sparseKernels().multiply(mass.address, vectors[k], inertia);
      let squared = 0,
        scale = 0;
      for (let i = 0; i < n; i++) {
        squared += (residual[i] -= values[k] * inertia[i]) ** 2;
        scale += (values[block - 1] * inertia[i]) ** 2;
      }
      largest = Math.max(largest, Math.sqrt(squared / scale) || 0);
      solver.solve(residual, correction);
      if (subspace.extend(correction, TOLERANCE)) isSettled = false;
    }
    if (isSettled)
      return {
        values: values.slice(0, count),
        vectors: vectors.slice(0, count),
        report: { type, iterations, residual: largest },
      };
  }
  throw new PolytopalError(
    "not-converged",
    `the eigenvalues did not settle in ${MAX_ITERATIONS} iterations; ask for a few more modes, so that the last is not in a cluster`,
  );
}

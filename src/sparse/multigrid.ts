/** Smoothed-aggregation algebraic multigrid: one symmetric cycle, as a preconditioner. */
import { multigridKernels } from "../wasm/generated/multigrid.ts";
import { sparseKernels } from "../wasm/generated/sparse.ts";
import { Arena } from "../wasm/heap.ts";
import { analyse } from "./analyse.ts";
import { RowBlocks } from "./blocks.ts";
import { CholeskyFactors } from "./cholesky.ts";
import { coarsen } from "./coarsen.ts";
import { EXPECTED_PASSES, invertDiagonal, type Preconditioner } from "./jacobi.ts";
import { heapMatrix } from "./matrix.ts";
import { symmetricPattern } from "./symmetry.ts";
import { type Motions, rowName, type System } from "./system.ts";

/** A level with no more rows is factored. */
const COARSEST_ROWS = 1000;
/** Added to the coarsest diagonal, as a share of it, since smoothing may leave coarse functions dependent. */
const COARSEST_SHIFT = 1e-12;
/** A level with at most this share of the entries of the one above is cycled twice. */
const CHEAP_LEVEL = 0.25;

/** Sets x ≈ A⁻¹ b, and returns b · x. */
type Cycle = Preconditioner;

function factorCoarsest(arena: Arena, system: System): Cycle {
  const { rows, offsets, indices } = system.matrix,
    values = arena.doublesOf(system.matrix.values);
  for (let i = 0; i < rows; i++)
    for (let p = offsets[i]; p < offsets[i + 1]; p++) if (indices[p] === i) values[p] *= 1 + COARSEST_SHIFT;
  const matrix = heapMatrix(arena, offsets, indices, values),
    factors = new CholeskyFactors(arena, analyse(arena, symmetricPattern(arena, matrix)));
  factors.factor({ ...system, matrix });
  return (b, x) => {
    factors.substitute(b, x);
    return sparseKernels().dotRows(b, x, 0, rows);
  };
}

/** Two cycles, of which the second corrects the first. */
function twice(arena: Arena, { matrix }: System, cycle: Cycle): Cycle {
  const kernels = sparseKernels(),
    blocks = new RowBlocks(matrix.rows, matrix.indices.length),
    [r, correction] = [0, 1].map(() => arena.doubles(matrix.rows + 1));
  return (b, x) => {
    const product = cycle(b, x);
    blocks.run((first, last) => kernels.residualRows.job(matrix.address, 1, b, x, r, first, last));
    const gain = cycle(r, correction);
    kernels.redirect(1, correction, x, 0, matrix.rows);
    return product + gain;
  };
}

/** The cycle of one level and all below it. `work` lasts only for the set-up. */
function buildCycle(arena: Arena, work: Arena, system: System, motions: Motions): Cycle {
  const kernels = multigridKernels(),
    { matrix } = system,
    { address, rows } = matrix;
  if (rows <= COARSEST_ROWS) return factorCoarsest(arena, system);
  // The scales serve the set-up, and their array then becomes the cycle's working vector.
  const blocks = new RowBlocks(rows, matrix.indices.length, EXPECTED_PASSES),
    scales = invertDiagonal(arena, system, blocks),
    spare = scales;
  for (let i = 0; i < rows; i++) scales[i] = Math.sqrt(scales[i]);
  const next = coarsen(arena, work, { matrix, blocks, motions, scales });
  const smoother = [address, arena.uninitialised<Int32Array>(Int32Array, 3 * rows), arena.doubles(rows)] as const;
  blocks.run((first, last) => kernels.prepareSweeps.job(address, scales, smoother[1], smoother[2], first, last));

  let correct = (x: Float64Array): unknown => spare.set(x.subarray(0, rows));
  if (next) {
    const coarse = {
      matrix: next.matrix,
      isDefinite: true,
      describeRow: (row: number) => rowName(system, next.fineRow(row)),
    };
    const once = buildCycle(arena, work, coarse, next.motions),
      [b, error] = [0, 1].map(() => arena.doubles(next.matrix.rows + 1));
    const isCheap =
      next.matrix.rows > COARSEST_ROWS && next.matrix.indices.length <= CHEAP_LEVEL * matrix.indices.length;
    const cycle = isCheap ? twice(arena, coarse, once) : once;
    correct = (x) => {
      blocks.run((first, last) => kernels.sweptResidual.job(...smoother, x, spare, first, last));
      next.aggregateBlocks.run((first, last) =>
        kernels.restrict.job(next.restriction, motions.count, spare, b, first, last),
      );
      cycle(b, error);
      blocks.run((first, last) => kernels.prolong.job(next.prolongator, motions.count, error, x, spare, first, last));
    };
  }
  return (b, x) => {
    blocks.run((first, last) => kernels.sweepForward.job(...smoother, b, x, first, last));
    correct(x);
    return blocks.sum((first, last) => kernels.sweepBackward.job(...smoother, b, spare, x, first, last));
  };
}

/** `motions` are read only during the set-up. */
export function multigrid(arena: Arena, system: System, motions: Motions): Preconditioner {
  using work = new Arena();
  return buildCycle(arena, work, system, motions);
}

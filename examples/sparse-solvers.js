// A string of 999 beads under a uniform load, solved directly and iteratively. It hangs in a parabola.
import assert from "node:assert";
import { cholesky, conjugateGradient, SparseMatrix } from "polytopal";

const rows = 999,
  beads = [...Array(rows).keys()],
  links = beads.slice(1);
const matrix = SparseMatrix.fromTriplets({
  rows,
  rowIndices: [...beads, ...links],
  columnIndices: [...beads, ...links.map((bead) => bead - 1)],
  values: [...beads.map(() => 2), ...links.map(() => -1)],
  symmetric: true,
});
const load = beads.map(() => 8e-6);

const factored = cholesky(matrix);
const direct = factored.solve(load)[499];
factored.dispose();
const iterative = conjugateGradient(matrix, load).x[499];

console.log(`sag in the middle: ${direct} and ${iterative}`);
assert(Math.abs(direct - 1) < 1e-9 && Math.abs(iterative - 1) < 1e-9);

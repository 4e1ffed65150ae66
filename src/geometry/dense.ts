/** Small dense matrices for set-up work, stored by rows. */

/** The inverse, by Gauss–Jordan elimination with row pivoting. A singular matrix gives entries that are not finite. */
export function invert(matrix: readonly (readonly number[])[]): number[][] {
  const n = matrix.length,
    rows = matrix.map((row, i) => [...row, ...row.map((_, j) => Number(i === j))]);
  for (let k = 0; k < n; k++) {
    let pivot = k;
    for (let i = k + 1; i < n; i++) if (Math.abs(rows[i][k]) > Math.abs(rows[pivot][k])) pivot = i;
    const unit = rows[pivot].map((entry) => entry / rows[pivot][k]);
    rows[pivot] = rows[k];
    for (let i = 0; i < n; i++) rows[i] = i === k ? unit : rows[i].map((entry, j) => entry - rows[i][k] * unit[j]);
  }
  return rows.map((row) => row.slice(n));
}

/** The first row of a symmetric semidefinite matrix that depends on the earlier ones, or −1. */
export function firstDependentRow(gram: readonly (readonly number[])[], tolerance: number): number {
  const rows = gram.map((row) => [...row]);
  for (let k = 0; k < rows.length; k++) {
    if (!(rows[k][k] > tolerance * gram[k][k] && gram[k][k] > 0)) return k;
    for (let i = k + 1; i < rows.length; i++)
      rows[i] = rows[i].map((entry, j) => entry - (rows[i][k] * rows[k][j]) / rows[k][k]);
  }
  return -1;
}

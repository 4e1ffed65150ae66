// Householder QR with pivoting (Businger and Golub 1965). The vectors to be orthogonalised are the rows: P A = L Q.
import { Doubles, Ints } from "./arrays";
import { product, transposed } from "./combine";
import { addScaled, dot } from "./products";
import { scratchRecord } from "./records";
import { scratch, scratchInts, scratchZeros } from "./scratch";
import { swapRows } from "./solve";
import { scale, solveLower, solveLowerTransposed } from "./triangular";

@unmanaged
export class Qr {
  /** The length of a row, and how many rows are independent. */
  length: i32;
  rank: i32;
  /** The rows of A in the order of their choice, the independent ones first. */
  order: Ints;
  /** L of the independent rows, rank × rank. */
  lower: Doubles;
  /** Row k holds, from entry k on, the v of the reflection I − v vᵀ. */
  reflectors: Doubles;

  /** Applies reflection k to a vector. */
  @inline reflect(k: i32, vector: Doubles): void {
    const v = this.reflectors.from(k * this.length + k),
      rest = this.length - k;
    addScaled(vector.from(k), -dot(v, vector.from(k), rest), v, rest);
  }

  /** The first rows of Q. Those below `rank` span the rows of A, and the others, up to `length`, its null space. */
  orthonormalRows(count: i32): Doubles {
    const rows = scratchZeros(count * this.length);
    for (let i = 0; i < count; i++) {
      rows[i * this.length + i] = 1;
      for (let k = min(i, this.rank - 1); k >= 0; k--) this.reflect(k, rows.from(i * this.length));
    }
    return rows;
  }

  /** The X of least norm with A X = B in the independent rows. B has a row for each of A; X is length × columns. */
  minimumNorm(b: Doubles, columns: i32): Doubles {
    const rank = this.rank,
      y = scratch(rank * columns);
    for (let k = 0; k < rank; k++) y.from(k * columns).copy(b.from(this.order[k] * columns), columns);
    solveLower(this.lower, rank, y, columns);
    return product(
      transposed(this.orthonormalRows(rank), this.length, rank, this.length),
      y,
      this.length,
      rank,
      columns,
    );
  }

  /** The X that minimises |Aᵀ X − B|, for an A of `count` rows. B is length × columns; dependent rows get 0. */
  leastSquares(count: i32, b: Doubles, columns: i32): Doubles {
    const y = product(this.orthonormalRows(this.rank), b, this.rank, this.length, columns),
      x = scratchZeros(count * columns);
    solveLowerTransposed(this.lower, this.rank, y, columns);
    for (let k = 0; k < this.rank; k++) x.from(this.order[k] * columns).copy(y.from(k * columns), columns);
    return x;
  }
}

/** Factors A, count × length, in place. It stops when no row has more than `tolerance` times the longest row's norm left. */
export function factorQr(a: Doubles, count: i32, length: i32, tolerance: f64): Qr {
  const qr = scratchRecord<Qr>(),
    order = scratchInts(count),
    diagonal = scratch(count);
  qr.length = length;
  qr.order = order;
  qr.reflectors = a;
  for (let i = 0; i < count; i++) order[i] = i;
  let k = 0;
  for (let least: f64 = 0; k < min(count, length); k++) {
    let pivot = k,
      largest: f64 = 0;
    for (let i = k; i < count; i++) {
      const rest = a.from(i * length + k),
        squared = dot(rest, rest, length - k);
      if (squared > largest) {
        pivot = i;
        largest = squared;
      }
    }
    const norm = sqrt(largest),
      chosen = order[pivot],
      v = a.from(k * length + k);
    if (k == 0) least = tolerance * norm;
    if (!(norm > least)) break;
    if (pivot != k) swapRows(a, length, k, pivot);
    order[pivot] = order[k];
    order[k] = chosen;
    diagonal[k] = -copysign(norm, v[0]);
    v[0] -= diagonal[k];
    scale(v, 1 / sqrt(norm * abs(v[0])), length - k);
    for (let i = k + 1; i < count; i++) qr.reflect(k, a.from(i * length));
  }
  qr.rank = k;
  qr.lower = scratch(k * k);
  for (let i = 0; i < k; i++) {
    qr.lower.from(i * k).copy(a.from(i * length), i);
    qr.lower[i * k + i] = diagonal[i];
  }
  return qr;
}

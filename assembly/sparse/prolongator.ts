// The map from a coarse level: the motions B on each aggregate, made orthonormal as B = Q R, and smoothed by a Jacobi step.
import { Doubles, Ints } from "../dense/arrays";
import { addScaled } from "../dense/products";
import { scratch } from "../dense/scratch";
import { addMultiple, Level, Transfer } from "./level";
import { openTally, Tally } from "./tally";

/** A motion that keeps less of its squared length depends on the earlier ones. */
const DEPENDENT = 1e-11;
/** Entries below this share of their row's largest go to the row's own aggregate, which keeps the motions exact. */
const DROPPED = 0.03;

/** Adds these rows to each aggregate's Bᵀ B. */
export function addGrams(level: Level, grams: Doubles, first: i32, last: i32): void {
  const k = level.motionCount;
  for (let i = first; i < last; i++) {
    const motions = level.motionsAt(i),
      aggregate = level.aggregates[i];
    for (let a = 0; aggregate >= 0 && a < k; a++)
      addScaled(grams.from((aggregate * k + a) * k + a), motions[a], motions.from(a), k - a);
  }
}

/** Turns each Bᵀ B into R, which holds the coarse level's motions. A dependent motion gets a row of zeros. */
export function factorGrams(k: i32, grams: Doubles, first: i32, last: i32): void {
  for (let aggregate = first; aggregate < last; aggregate++) {
    const upper = grams.from(aggregate * k * k);
    for (let a = 0; a < k; a++) {
      const row = upper.from(a * k + a),
        squared = row[0];
      for (let b = 0; b < a; b++) addScaled(row, -upper[b * k + a], upper.from(b * k + a), k - a);
      const scale = row[0] > DEPENDENT * squared ? 1 / sqrt(row[0]) : 0;
      for (let c = 0; c < k - a; c++) row[c] *= scale;
    }
  }
}

/** entry = w R⁻¹; returns its squared length. @inline */
function divide(entry: Doubles, w: Doubles, upper: Doubles, k: i32): f64 {
  if (k == 1) {
    entry[0] = upper[0] > 0 ? w[0] / upper[0] : 0;
    return entry[0] * entry[0];
  }
  let squared: f64 = 0;
  for (let a = 0; a < k; a++) {
    let value = w[a];
    for (let b = 0; b < a; b++) value -= entry[b] * upper[b * k + a];
    entry[a] = value = upper[a * k + a] > 0 ? value / upper[a * k + a] : 0;
    squared += value * value;
  }
  return squared;
}

/** Row i of (I − ω D⁻¹ A) B, split by aggregate with its own first. @inline */
function smoothRow(level: Level, omega: f64, i: i32, tally: Tally): void {
  const matrix = level.matrix,
    k = level.motionCount,
    factor = -omega * level.scales[i] * level.scales[i];
  tally.count = 0;
  addMultiple(tally.sumsOf(level.aggregates[i]), 1, level.motionsAt(i), k);
  const indices = matrix.indices,
    values = matrix.values,
    aggregates = level.aggregates,
    motions = level.motions;
  // Neighbouring columns mostly share an aggregate, whose sums are then looked up once.
  for (let p = matrix.offsets[i], end = matrix.offsets[i + 1]; p < end;) {
    const aggregate = aggregates[indices[p]];
    if (aggregate < 0) {
      p++;
      continue;
    }
    const sums = tally.sumsOf(aggregate);
    do addMultiple(sums, factor * values[p], motions.from(indices[p] * k), k);
    while (++p < end && aggregates[indices[p]] == aggregate);
  }
}

/** Writes these rows of P or, while it has no indices, each one's length after its offset. */
export function prolongatorRows(
  level: Level,
  omega: f64,
  uppers: Doubles,
  places: Ints,
  result: Transfer,
  first: i32,
  last: i32,
): void {
  let room = 0;
  for (let i = first; i < last; i++) room = max(room, level.matrix.offsets[i + 1] - level.matrix.offsets[i]);
  const k = level.motionCount,
    entry = scratch(k),
    tally = openTally(places, room, k),
    sizes = scratch(room);
  for (let i = first; i < last; i++) {
    if (level.aggregates[i] < 0) continue;
    smoothRow(level, omega, i, tally);
    let largest: f64 = 0,
      kept = 0;
    for (let m = 0; m < tally.count; m++) {
      sizes[m] = divide(entry, tally.sumsAt(m), uppers.from(tally.keys[m] * k * k), k);
      if (sizes[m] > largest) largest = sizes[m];
    }
    for (let m = tally.count - 1; m >= 0; m--) {
      if (m > 0 && sizes[m] <= DROPPED * DROPPED * largest) addScaled(tally.sums, 1, tally.sumsAt(m), k);
      else if (!result.indices.exists) kept++;
      else {
        const p = result.offsets[i] + kept++;
        divide(entry, tally.sumsAt(m), uppers.from(tally.keys[m] * k * k), k);
        result.indices[p] = tally.keys[m];
        for (let a = 0; a < k; a++) result.values[p * k + a] = entry[a];
      }
    }
    if (!result.indices.exists) result.offsets[i + 1] = kept;
  }
}

/** Advances each column's cursor by these rows' entries, and copies them to the transpose once that has indices. */
export function transposeRows(source: Transfer, k: i32, cursors: Ints, result: Transfer, first: i32, last: i32): void {
  for (let i = first; i < last; i++) {
    for (let p = source.offsets[i], end = source.offsets[i + 1]; p < end; p++) {
      const q = cursors[source.indices[p]];
      cursors[source.indices[p]] = q + 1;
      if (!result.indices.exists) continue;
      result.indices[q] = i;
      for (let a = 0; a < k; a++) result.values[q * k + a] = source.values[p * k + a];
    }
  }
}

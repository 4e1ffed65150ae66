// Left-looking supernodal Cholesky: each panel gathers the updates of earlier ones, and is then factored densely.
import { Doubles, Ints } from "../dense/arrays";
import { releaseScratch, scratch, scratchMark, scratchZeros } from "../dense/scratch";
import { mul, sub, subMul } from "../dense/simd";
import { multiplyStrips } from "../dense/tile";
import { Matrix } from "./matrix";
import { Factor, MAX_WIDTH, rowStart } from "./panels";
import { awaitPanel, DONE, FAILED, publish, Schedule, SHAKY } from "./schedule";

/** The share of round-off in a pivot from which solves are checked. */
const SHAKY_PIVOT = 1e-7;

/** A pivot below this share of its diagonal entry is round-off, which grows with the columns that lead to it. */
function pivotLoss(descendants: i32): f64 {
  return 1e-14 + 5e-17 * descendants;
}

/** Copies the matrix's columns into a panel, and notes where each row lies in it and the least acceptable pivots. */
function loadPanel(factor: Factor, matrix: Matrix, panel: i32, places: Ints, loss: f64, floors: Doubles): void {
  const width = factor.width(panel),
    height = factor.height(panel),
    rows = factor.rowsOf(panel),
    entries = factor.entriesOf(panel);
  entries.fill(((height + 3) & ~3) * width, 0);
  for (let i = 0; i < height; i++) places[rows[i]] = rowStart(i, width);
  for (let k = 0; k < width; k++) {
    const column = rows[k],
      source = factor.order[column];
    for (let p = matrix.offsets[source], end = matrix.offsets[source + 1]; p < end; p++) {
      const row = factor.rank[matrix.indices[p]];
      if (row >= column) entries[places[row] + 4 * k] = matrix.values[p];
    }
    floors[k] = loss * abs(entries[places[column] + 4 * k]);
  }
}

/** Subtracts from the target the product of the source's rows from `first` on with its rows from `first` to `last`. */
export function update(
  factor: Factor,
  target: i32,
  source: i32,
  first: i32,
  last: i32,
  places: Ints,
  tile: Doubles,
  spare: Doubles,
): void {
  const depth = factor.width(source),
    height = factor.height(source),
    rows = factor.rowsOf(source),
    strips = factor.entriesOf(source);
  const entries = factor.entriesOf(target),
    firstColumn = factor.columns[target];
  for (let i = first & ~3; i < height; i += 4) {
    // Rows of the strip that are no part of the update go to a spare row.
    const row0 = i >= first ? entries.from(places[rows[i]]) : spare;
    const row1 = i + 1 >= first && i + 1 < height ? entries.from(places[rows[i + 1]]) : spare;
    const row2 = i + 2 >= first && i + 2 < height ? entries.from(places[rows[i + 2]]) : spare;
    const row3 = i + 3 < height ? entries.from(places[rows[i + 3]]) : spare;
    for (let j = first & ~3; j < last && j <= i; j += 4) {
      multiplyStrips(tile, strips.from(i * depth), strips.from(j * depth), depth);
      for (let k = max(j, first), end = min(j + 4, last); k < end; k++) {
        const at = 4 * (rows[k] - firstColumn),
          column = tile.from(4 * (k - j));
        row0[at] -= column[0];
        row1[at] -= column[1];
        row2[at] -= column[2];
        row3[at] -= column[3];
      }
    }
  }
}

/** Factors a panel strip by strip, and returns the column of a failed pivot or −1. The diagonal holds reciprocals. */
function factorPanel(
  entries: Doubles,
  width: i32,
  height: i32,
  floors: Doubles,
  tile: Doubles,
  reciprocals: Doubles,
): i32 {
  for (let i = 0; i < height; i += 4) {
    const strip = entries.from(i * width);
    for (let j = 0; j < width && j <= i; j += 4) {
      const pivots = entries.from(j * width);
      multiplyStrips(tile, strip, pivots, j);
      for (let k = j, end = min(j + 4, width); k < end; k++) {
        const column = strip.from(4 * k),
          product = tile.from(4 * (k - j));
        let top = sub(column.pair0, product.pair0),
          low = sub(column.pair1, product.pair1);
        for (let m = j; m < k; m++) {
          const entry = pivots.twice(4 * m + k - j),
            earlier = strip.from(4 * m);
          top = subMul(top, earlier.pair0, entry);
          low = subMul(low, earlier.pair1, entry);
        }
        if (i == j) {
          column.setPair(0, top);
          column.setPair(2, low);
          if (!(column[k - j] > floors[k])) return k;
          reciprocals[k] = 1 / sqrt(column[k - j]);
        }
        column.setPair(0, mul(top, reciprocals.twice(k)));
        column.setPair(2, mul(low, reciprocals.twice(k)));
      }
    }
  }
  for (let k = 0; k < width; k++) entries[rowStart(k, width) + 4 * k] = reciprocals[k];
  return -1;
}

function isShaky(width: i32, floors: Doubles, reciprocals: Doubles): bool {
  for (let k = 0; k < width; k++) if (floors[k] * reciprocals[k] * reciprocals[k] > SHAKY_PIVOT) return true;
  return false;
}

/** Gathers a panel's updates, in a fixed order as they become ready, and factors it. Returns the column of a failed pivot, or −1. */
export function completePanel(
  factor: Factor,
  schedule: Schedule,
  matrix: Matrix,
  panel: i32,
  places: Ints,
  spare: Doubles,
): i32 {
  const mark = scratchMark(),
    tile = scratch(16),
    floors = scratch(MAX_WIDTH),
    reciprocals = scratch(MAX_WIDTH);
  const end = factor.columns[panel + 1];
  loadPanel(factor, matrix, panel, places, pivotLoss(end - factor.columns[schedule.firstDescendants[panel]]), floors);
  let isSound = true;
  for (let u = schedule.updateOffsets[panel]; isSound && u < schedule.updateOffsets[panel + 1]; u++) {
    const source = schedule.updates[2 * u],
      first = schedule.updates[2 * u + 1],
      rows = factor.rowsOf(source);
    let last = first;
    for (const height = factor.height(source); last < height && rows[last] < end;) last++;
    isSound = awaitPanel(schedule, source) != FAILED;
    if (isSound) update(factor, panel, source, first, last, places, tile, spare);
  }
  const failed = isSound
    ? factorPanel(factor.entriesOf(panel), factor.width(panel), factor.height(panel), floors, tile, reciprocals)
    : -1;
  publish(
    schedule,
    panel,
    !isSound || failed >= 0 ? FAILED : isShaky(factor.width(panel), floors, reciprocals) ? SHAKY : DONE,
  );
  releaseScratch(mark);
  return failed < 0 ? -1 : factor.columns[panel] + failed;
}

/** One thread's share: it takes tasks until none is left. Returns the first column at which a pivot failed, or the number of columns. */
export function factorPanels(factor: Factor, schedule: Schedule, matrix: Matrix, places: Ints): i32 {
  const spare = scratchZeros(4 * MAX_WIDTH);
  let firstFailed = matrix.rows;
  for (let task = schedule.takeTask(); task < schedule.taskCount; task = schedule.takeTask()) {
    for (let panel = schedule.tasks[2 * task]; panel < schedule.tasks[2 * task + 1]; panel++) {
      const failed = completePanel(factor, schedule, matrix, panel, places, spare);
      if (failed >= 0) firstFailed = min(firstFailed, failed);
    }
  }
  return firstFailed;
}

// The layout of a factor: runs of columns with one pattern, each stored as a dense panel.
import { Doubles, Ints } from "../dense/arrays";
import { Matrix } from "./matrix";

export const MAX_WIDTH = 128;

/**
 * A panel's rows are its own columns and then those below. They are stored in strips of four, and a strip column by
 * column, which is the order in which the dense kernel reads them: entry (i, k) is at (i & ~3) · width + 4 k + (i & 3).
 */
@unmanaged
export class Factor {
  order: Ints;
  rank: Ints;
  /** Per panel: its parent (the number of panels, for a root), its first column, where its rows start, and where its entries do. */
  parents: Ints;
  columns: Ints;
  rowOffsets: Ints;
  entryOffsets: Ints;
  /** Per column: its panel. */
  panels: Ints;
  rows: Ints;
  entries: Doubles;

  @inline width(panel: i32): i32 {
    return this.columns[panel + 1] - this.columns[panel];
  }
  @inline height(panel: i32): i32 {
    return this.rowOffsets[panel + 1] - this.rowOffsets[panel];
  }
  @inline rowsOf(panel: i32): Ints {
    return this.rows.from(this.rowOffsets[panel]);
  }
  @inline entriesOf(panel: i32): Doubles {
    return this.entries.from(this.entryOffsets[panel]);
  }
}

/** @inline */
export function rowStart(row: i32, width: i32): i32 {
  return (row & ~3) * width + (row & 3);
}

export function describeFactor(
  factor: Factor,
  order: Ints,
  rank: Ints,
  parents: Ints,
  columns: Ints,
  rowOffsets: Ints,
  entryOffsets: Ints,
  panels: Ints,
  rows: Ints,
): void {
  factor.order = order;
  factor.rank = rank;
  factor.parents = parents;
  factor.columns = columns;
  factor.rowOffsets = rowOffsets;
  factor.entryOffsets = entryOffsets;
  factor.panels = panels;
  factor.rows = rows;
}

export function placeEntries(factor: Factor, entries: Doubles): void {
  factor.entries = entries;
}

/** Narrow panels are slow, so they may hold a larger share of explicit zeros. */
function isWorthMerging(width: i32, zeros: f64, entries: f64): bool {
  return width <= MAX_WIDTH && zeros <= entries * (width <= 8 ? 0.6 : width <= 24 ? 0.3 : 0.05);
}

/** Groups the columns into panels, from the root down; writes each one's first column and returns their number. */
export function findPanels(n: i32, parents: Ints, counts: Ints, columns: Ints): i32 {
  let found = 0;
  for (let last = n - 1; last >= 0;) {
    let first = last,
      needed = <f64>counts[last];
    while (first > 0 && parents[first - 1] >= first && parents[first - 1] <= last) {
      // Take a child's whole chain of like columns, or none of it.
      let start = first - 1,
        added = <f64>counts[start];
      while (
        start > 0 &&
        last - start + 1 < MAX_WIDTH &&
        parents[start - 1] == start &&
        counts[start - 1] == counts[start] + 1
      )
        added += <f64>counts[--start];
      const width = last - start + 1,
        entries = <f64>width * (<f64>counts[last] + <f64>(width - 1) / 2);
      if (!isWorthMerging(width, entries - needed - added, entries)) break;
      first = start;
      needed += added;
    }
    columns[n - 1 - found++] = first;
    last = first - 1;
  }
  for (let panel = 0; panel < found; panel++) columns[panel] = columns[n - found + panel];
  columns[found] = n;
  return found;
}

/**
 * Row i belongs to every panel on the paths from its entries' panels up to its own. Rows arrive in ascending order.
 * `ends` holds where each panel's list has got to.
 */
export function listPanelRows(factor: Factor, matrix: Matrix, ends: Ints, first: i32, last: i32): void {
  const panels = factor.panels,
    parents = factor.parents,
    rank = factor.rank,
    rows = factor.rows;
  for (let i = first; i < last; i++) {
    const own = panels[i];
    rows[ends[own]] = i;
    ends[own]++;
    for (let p = matrix.offsets[factor.order[i]], end = matrix.offsets[factor.order[i] + 1]; p < end; p++) {
      for (
        let panel = panels[rank[matrix.indices[p]]];
        panel < own && rows[ends[panel] - 1] != i;
        panel = parents[panel]
      ) {
        rows[ends[panel]] = i;
        ends[panel]++;
      }
    }
  }
}

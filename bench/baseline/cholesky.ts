/** The kernels' left-looking panel factorisation in plain TypeScript, on the same ordering and layout. */
import type { SparseMatrix } from "../../src/index.ts";

export interface PlainLayout {
  readonly order: Int32Array;
  readonly rank: Int32Array;
  readonly columns: Int32Array;
  readonly rowOffsets: Int32Array;
  readonly entryOffsets: Int32Array;
  readonly panels: Int32Array;
  readonly rows: Int32Array;
}

const tile = new Float64Array(16);
const rowStart = (row: number, width: number): number => (row & ~3) * width + (row & 3);

/** Four rows by two columns at a time, which is what fits the scalar registers. */
function multiplyStrips(entries: Float64Array, stripA: number, stripB: number, depth: number): void {
  for (let half = 0; half < 2; half++) {
    let s0 = 0,
      s1 = 0,
      s2 = 0,
      s3 = 0,
      t0 = 0,
      t1 = 0,
      t2 = 0,
      t3 = 0;
    for (let a = stripA, b = stripB + 2 * half, end = stripA + 4 * depth; a < end; a += 4, b += 4) {
      const u = entries[b],
        v = entries[b + 1],
        a0 = entries[a],
        a1 = entries[a + 1],
        a2 = entries[a + 2],
        a3 = entries[a + 3];
      s0 += a0 * u;
      s1 += a1 * u;
      s2 += a2 * u;
      s3 += a3 * u;
      t0 += a0 * v;
      t1 += a1 * v;
      t2 += a2 * v;
      t3 += a3 * v;
    }
    const at = 8 * half;
    tile[at] = s0;
    tile[at + 1] = s1;
    tile[at + 2] = s2;
    tile[at + 3] = s3;
    tile[at + 4] = t0;
    tile[at + 5] = t1;
    tile[at + 6] = t2;
    tile[at + 7] = t3;
  }
}

function update(
  { columns, rowOffsets, entryOffsets, rows }: PlainLayout,
  entries: Float64Array,
  target: number,
  source: number,
  first: number,
  last: number,
  places: Int32Array,
): void {
  const depth = columns[source + 1] - columns[source],
    base = rowOffsets[source],
    height = rowOffsets[source + 1] - base,
    strips = entryOffsets[source];
  const origin = entryOffsets[target] - 4 * columns[target];
  for (let i = first & ~3; i < height; i += 4) {
    for (let j = first & ~3; j < last && j <= i; j += 4) {
      multiplyStrips(entries, strips + i * depth, strips + j * depth, depth);
      for (let r = Math.max(i, first), rowEnd = Math.min(i + 4, height); r < rowEnd; r++) {
        const row = origin + places[rows[base + r]];
        for (let k = Math.max(j, first), end = Math.min(j + 4, last); k < end; k++)
          entries[row + 4 * rows[base + k]] -= tile[4 * (k - j) + r - i];
      }
    }
  }
}

function factorPanel(
  entries: Float64Array,
  start: number,
  width: number,
  height: number,
  reciprocals: Float64Array,
): void {
  for (let i = 0; i < height; i += 4) {
    const strip = start + i * width;
    for (let j = 0; j < width && j <= i; j += 4) {
      const pivots = start + j * width;
      multiplyStrips(entries, strip, pivots, j);
      for (let k = j, end = Math.min(j + 4, width); k < end; k++) {
        for (let r = i === j ? k - j : 0; r < 4; r++) {
          let value = entries[strip + 4 * k + r] - tile[4 * (k - j) + r];
          for (let m = j; m < k; m++) value -= entries[strip + 4 * m + r] * entries[pivots + 4 * m + k - j];
          if (i + r === k) entries[strip + 4 * k + r] = reciprocals[k] = 1 / Math.sqrt(value);
          else entries[strip + 4 * k + r] = value * reciprocals[k];
        }
      }
    }
  }
}

export function plainFactor(layout: PlainLayout, matrix: SparseMatrix, entries: Float64Array): void {
  const { order, rank, columns, rowOffsets, entryOffsets, panels, rows } = layout,
    count = columns.length - 1;
  const places = new Int32Array(order.length),
    heads = new Int32Array(count).fill(-1),
    links = new Int32Array(count),
    progress = new Int32Array(count);
  const reciprocals = new Float64Array(1024);
  const enqueue = (panel: number, from: number): void => {
    if (rowOffsets[panel] + from === rowOffsets[panel + 1]) return;
    const target = panels[rows[rowOffsets[panel] + from]];
    progress[panel] = from;
    links[panel] = heads[target];
    heads[target] = panel;
  };
  entries.fill(0);
  for (let panel = 0; panel < count; panel++) {
    const width = columns[panel + 1] - columns[panel],
      height = rowOffsets[panel + 1] - rowOffsets[panel];
    for (let i = 0; i < height; i++) places[rows[rowOffsets[panel] + i]] = rowStart(i, width);
    for (let k = 0, column = columns[panel]; k < width; k++, column++) {
      for (let p = matrix.offsets[order[column]], end = matrix.offsets[order[column] + 1]; p < end; p++) {
        const row = rank[matrix.indices[p]];
        if (row >= column) entries[entryOffsets[panel] + places[row] + 4 * k] = matrix.values[p];
      }
    }
    for (let source = heads[panel], next; source >= 0; source = next) {
      let last = progress[source];
      next = links[source];
      while (rowOffsets[source] + last < rowOffsets[source + 1] && rows[rowOffsets[source] + last] < columns[panel + 1])
        last++;
      update(layout, entries, panel, source, progress[source], last, places);
      enqueue(source, last);
    }
    factorPanel(entries, entryOffsets[panel], width, height, reciprocals);
    enqueue(panel, width);
  }
}

/** The reciprocals of the factor's diagonal, each of which depends on all of the factor before it. */
export function factorDiagonal({ columns, entryOffsets, panels }: PlainLayout, entries: Float64Array): Float64Array {
  return Float64Array.from(panels, (panel, column) => {
    const k = column - columns[panel];
    return entries[entryOffsets[panel] + rowStart(k, columns[panel + 1] - columns[panel]) + 4 * k];
  });
}

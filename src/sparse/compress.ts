/** Checks a user's entries, and sorts them into compressed rows. */
import { PolytopalError, quote } from "../errors.ts";
import {
  anything,
  checked,
  either,
  flag,
  integer,
  listOf,
  type Option,
  optional,
  type Shape,
  typedNumbers,
} from "../options.ts";

/** More rows than any solver has room for. */
export const MAX_ROWS = 2 ** 26;

/** Entry k is `values[k]`, in row `rowIndices[k]` and column `columnIndices[k]`, which count from 0. */
export interface Triplets {
  readonly rows: number;
  /** By default, as many as rows. */
  readonly columns?: number;
  readonly rowIndices: ArrayLike<number>;
  readonly columnIndices: ArrayLike<number>;
  readonly values: ArrayLike<number>;
  /** Whether each entry off the diagonal stands for its mirror image too. */
  readonly symmetric?: boolean;
}

/** Row i is stored from `offsets[i]` to `offsets[i + 1]`. Columns count from 0. */
export interface CompressedRows {
  /** By default, one fewer than the offsets. */
  readonly rows?: number;
  /** By default, as many as rows. */
  readonly columns?: number;
  readonly offsets: ArrayLike<number>;
  readonly indices: ArrayLike<number>;
  readonly values: ArrayLike<number>;
}

type Parts = [rows: number, columns: number, offsets: Int32Array, indices: Int32Array, values: Float64Array];

const size = integer(0, MAX_ROWS);
const numbers: Option = either("a list of numbers", typedNumbers, listOf(anything));
const tripletShape: Shape<Triplets> = {
  rows: size,
  columns: optional(size),
  rowIndices: numbers,
  columnIndices: numbers,
  values: numbers,
  symmetric: optional(flag),
};
const compressedShape: Shape<CompressedRows> = {
  rows: optional(size),
  columns: optional(size),
  offsets: numbers,
  indices: numbers,
  values: numbers,
};

const refuse = (message: string): PolytopalError => new PolytopalError("invalid-input", message);

function checkIndices(name: string, indices: ArrayLike<number>, count: number, limit: number): void {
  if (indices.length !== count) throw refuse(`${name} has ${indices.length} entries, but values has ${count}`);
  for (let k = 0; k < count; k++)
    if (!(Number.isInteger(indices[k]) && indices[k] >= 0 && indices[k] < limit))
      throw refuse(`${name}[${k}] must be a whole number from 0 to ${limit - 1}, not ${quote(indices[k])}`);
}

export function notFinite(row: number, column: number, value: unknown): PolytopalError {
  return refuse(`row ${row} of the matrix has ${quote(value)} in column ${column}, which is not a finite number`);
}

/** Sorts each row by column, in place, and adds up the entries that share one. */
function tidyRows(...[rows, columns, offsets, indices, values]: Parts): Parts {
  const sums = new Float64Array(columns),
    owners = new Int32Array(columns);
  let kept = 0;
  for (let i = 0, p = 0; i < rows; offsets[++i] = kept) {
    let isSorted = true;
    for (; p < offsets[i + 1]; p++) {
      const j = indices[p];
      sums[j] = owners[j] > i ? sums[j] + values[p] : values[p];
      if (owners[j] > i) continue;
      isSorted &&= kept === offsets[i] || indices[kept - 1] < j;
      owners[j] = i + 1;
      indices[kept++] = j;
    }
    if (!isSorted) indices.subarray(offsets[i], kept).sort();
    for (let q = offsets[i]; q < kept; q++)
      if (!Number.isFinite((values[q] = sums[indices[q]]))) throw notFinite(i, indices[q], values[q]);
  }
  return kept === indices.length
    ? [rows, columns, offsets, indices, values]
    : [rows, columns, offsets, indices.slice(0, kept), values.slice(0, kept)];
}

export function compressTriplets(triplets: Triplets): Parts {
  const {
    rows,
    columns = rows,
    rowIndices,
    columnIndices,
    values,
    symmetric = false,
  } = checked("fromTriplets", tripletShape, triplets);
  if (symmetric && rows !== columns) throw refuse(`a symmetric matrix must be square, not ${rows} by ${columns}`);
  checkIndices("rowIndices", rowIndices, values.length, rows);
  checkIndices("columnIndices", columnIndices, values.length, columns);
  const forEachEntry = (visit: (i: number, j: number, value: number) => void): void => {
    for (let k = 0; k < values.length; k++) {
      const i = rowIndices[k],
        j = columnIndices[k];
      if (!Number.isFinite(values[k])) throw notFinite(i, j, values[k]);
      visit(i, j, values[k]);
      if (symmetric && i !== j) visit(j, i, values[k]);
    }
  };
  const offsets = new Int32Array(rows + 1);
  forEachEntry((i) => offsets[i + 1]++);
  for (let i = 0; i < rows; i++) offsets[i + 1] += offsets[i];
  const cursors = offsets.slice(),
    indices = new Int32Array(offsets[rows]),
    entries = new Float64Array(offsets[rows]);
  forEachEntry((i, j, value) => {
    indices[cursors[i]] = j;
    entries[cursors[i]++] = value;
  });
  return tidyRows(rows, columns, offsets, indices, entries);
}

export function sortCompressedRows(compressed: CompressedRows): Parts {
  const {
    offsets,
    indices,
    values,
    rows = Math.max(0, offsets.length - 1),
    columns = rows,
  } = checked("fromCompressedRows", compressedShape, { ...compressed });
  if (offsets.length !== rows + 1)
    throw refuse(`offsets has ${offsets.length} entries, but ${rows} rows need ${rows + 1}`);
  if (offsets[0] !== 0 || offsets[rows] !== values.length)
    throw refuse(
      `offsets must run from 0 to the number of values, ${values.length}, not from ${quote(offsets[0])} to ${quote(offsets[rows])}`,
    );
  checkIndices("indices", indices, values.length, columns);
  for (let i = 0; i < rows; i++) {
    if (!(Number.isInteger(offsets[i + 1]) && offsets[i + 1] >= offsets[i] && offsets[i + 1] <= values.length))
      throw refuse(
        `offsets[${i + 1}] must be a whole number from ${offsets[i]} to ${values.length}, not ${quote(offsets[i + 1])}`,
      );
    for (let p = offsets[i]; p < offsets[i + 1]; p++)
      if (!Number.isFinite(values[p])) throw notFinite(i, indices[p], values[p]);
  }
  return tidyRows(rows, columns, new Int32Array(offsets), new Int32Array(indices), new Float64Array(values));
}

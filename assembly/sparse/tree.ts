// The elimination tree and the factor's column counts. `order` lists the rows as eliminated, and `rank` inverts it.
import { Ints } from "../dense/arrays";
import { Matrix } from "./matrix";

/** Liu's algorithm, with path compression, for the columns from `first` to `last`. */
export function eliminationTree(
  matrix: Matrix,
  order: Ints,
  rank: Ints,
  parents: Ints,
  ancestors: Ints,
  first: i32,
  last: i32,
): void {
  for (let k = first; k < last; k++) {
    parents[k] = ancestors[k] = -1;
    for (let p = matrix.offsets[order[k]], end = matrix.offsets[order[k] + 1]; p < end; p++) {
      for (let i = rank[matrix.indices[p]]; i >= 0 && i < k;) {
        const next = ancestors[i];
        ancestors[i] = k;
        if (next < 0) parents[i] = k;
        i = next;
      }
    }
  }
}

/** Renumbers so that every subtree is a run of columns that ends in its root; `firsts` gets the start of each run. */
export function postorder(
  n: i32,
  order: Ints,
  rank: Ints,
  parents: Ints,
  firsts: Ints,
  sizes: Ints,
  places: Ints,
): void {
  sizes.fill(n, 1);
  for (let k = 0; k < n; k++) if (parents[k] >= 0) sizes[parents[k]] += sizes[k];
  // Parents come before children here, and hand out their run from its end; `rank` holds where each has got to.
  for (let k = n - 1, free = n; k >= 0; k--) {
    const parent = parents[k],
      end = parent < 0 ? free : rank[parent];
    if (parent < 0) free -= sizes[k];
    else rank[parent] -= sizes[k];
    places[k] = rank[k] = end - 1;
    firsts[end - 1] = end - sizes[k];
  }
  for (let k = 0; k < n; k++) {
    sizes[places[k]] = parents[k] < 0 ? -1 : places[parents[k]];
    rank[order[k]] = places[k];
  }
  for (let k = 0; k < n; k++) {
    parents[k] = sizes[k];
    order[rank[k]] = k;
  }
}

function findRoot(sets: Ints, member: i32): i32 {
  let i = member;
  while (sets[i] != i) {
    sets[i] = sets[sets[i]];
    i = sets[i];
  }
  return i;
}

/**
 * The entries of each column, diagonal included, in nearly linear time (Gilbert, Ng and Peyton 1994): row i's subtree
 * adds 1 at each of its leaves and takes 1 off where successive leaves meet, and `sumUpTree` finishes the count.
 * `counts` starts as 0, `lastLeaves` as −1, and `sets` as 0, 1, 2, …
 */
export function columnCounts(
  matrix: Matrix,
  order: Ints,
  rank: Ints,
  parents: Ints,
  firsts: Ints,
  counts: Ints,
  lastLeaves: Ints,
  sets: Ints,
  first: i32,
  last: i32,
): void {
  for (let j = first; j < last; j++) {
    if (firsts[j] == j) counts[j]++;
    for (let p = matrix.offsets[order[j]], end = matrix.offsets[order[j] + 1]; p < end; p++) {
      const i = rank[matrix.indices[p]];
      if (i <= j || lastLeaves[i] >= firsts[j]) continue;
      counts[j]++;
      if (lastLeaves[i] >= 0) counts[findRoot(sets, lastLeaves[i])]--;
      lastLeaves[i] = j;
    }
    if (parents[j] < 0) continue;
    counts[parents[j]]--;
    sets[j] = parents[j];
  }
}

export function sumUpTree(n: i32, parents: Ints, counts: Ints): void {
  for (let j = 0; j < n; j++) if (parents[j] >= 0) counts[parents[j]] += counts[j];
}

// Geometric nested dissection: halve the points across their longest extent, and number the separator last.
import { Doubles, Ints } from "../dense/arrays";
import { releaseScratch, scratchInts, scratchMark } from "../dense/scratch";
import { Graph } from "./graph";
import { BETWEEN, Cut, HIGH, LOW, openCut, refineSeparator, SETTLED } from "./separator";

const LEAF_SIZE = 8;
/** Smaller parts do not repay the refinement of their separators. */
const REFINED_SIZE = 128;

function swap(order: Ints, i: i32, j: i32): void {
  const kept = order[i];
  order[i] = order[j];
  order[j] = kept;
}

function longestAxis(order: Ints, count: i32, points: Doubles, dimension: i32): i32 {
  let axis = 0,
    longest: f64 = -1;
  for (let k = 0; k < dimension; k++) {
    let low: f64 = Infinity,
      high: f64 = -Infinity;
    for (let i = 0; i < count; i += 1 + (count >> 7)) {
      low = min(low, points[order[i] * dimension + k]);
      high = max(high, points[order[i] * dimension + k]);
    }
    if (high - low > longest) {
      axis = k;
      longest = high - low;
    }
  }
  return axis;
}

/** Splits the nodes about their median key, with equal keys on one side, and returns the size of the first part. */
function splitAtMedian(order: Ints, count: i32, keys: Doubles, stride: i32): i32 {
  const middle = count >> 1;
  let low = 0,
    high = count;
  while (true) {
    const pivot = keys[order[(low + high) >> 1] * stride];
    let less = low,
      greater = high;
    for (let i = low; i < greater;) {
      const key = keys[order[i] * stride];
      if (key < pivot) swap(order, i++, less++);
      else if (key > pivot) swap(order, i, --greater);
      else i++;
    }
    if (middle < less) high = less;
    else if (middle >= greater) low = greater;
    else {
      const split = middle - less < greater - middle ? less : greater;
      return split * 8 < count || split * 8 > 7 * count ? middle : split;
    }
  }
}

/** The nodes beyond the split that touch one before it form the first separator. */
function peelSeparator(cut: Cut, order: Ints, count: i32, split: i32): void {
  const offsets = cut.graph.offsets,
    neighbours = cut.graph.neighbours,
    sides = cut.sides;
  let found = 0;
  for (let i = 0; i < count; i++) sides[order[i]] = i < split ? LOW : HIGH;
  for (let i = split; i < count; i++) {
    const node = order[i],
      end = offsets[node + 1];
    let p = offsets[node];
    while (p < end && sides[neighbours[p]] != LOW) p++;
    if (p == end) continue;
    sides[node] = BETWEEN;
    cut.separator[found++] = node;
  }
  cut.sizes[LOW] = split;
  cut.sizes[HIGH] = count - split - found;
  cut.sizes[BETWEEN] = found;
}

/** Sorts `count` nodes into two halves and their separator, and writes the halves' sizes. `work` has four entries per node of the graph. */
export function bisect(
  graph: Graph,
  points: Doubles,
  dimension: i32,
  work: Ints,
  order: Ints,
  count: i32,
  sizes: Ints,
): void {
  const mark = scratchMark(),
    cut = openCut(graph, work, count);
  peelSeparator(
    cut,
    order,
    count,
    splitAtMedian(order, count, points.from(longestAxis(order, count, points, dimension)), dimension),
  );
  if (count >= REFINED_SIZE) refineSeparator(cut);
  let low = 0,
    kept = 0;
  for (let i = 0; i < count; i++) {
    const node = order[i];
    if (cut.sides[node] == BETWEEN) continue;
    order[kept++] = node;
    if (cut.sides[node] == LOW) swap(order, low++, kept - 1);
  }
  for (let i = kept; i < count; i++) {
    order[i] = cut.separator[i - kept];
    cut.sides[order[i]] = SETTLED;
  }
  // Neighbours along the separator then tend to be neighbours in the factor.
  sortInSpace(order.from(kept), count - kept, points, dimension);
  sizes[0] = low;
  sizes[1] = kept - low;
  releaseScratch(mark);
}

function sortInSpace(order: Ints, count: i32, points: Doubles, dimension: i32): void {
  if (count <= 4) return;
  const split = splitAtMedian(order, count, points.from(longestAxis(order, count, points, dimension)), dimension);
  sortInSpace(order, split, points, dimension);
  sortInSpace(order.from(split), count - split, points, dimension);
}

/** Bisects again and again. */
export function dissect(graph: Graph, points: Doubles, dimension: i32, work: Ints, order: Ints, count: i32): void {
  if (count <= LEAF_SIZE) return;
  const mark = scratchMark(),
    sizes = scratchInts(2);
  bisect(graph, points, dimension, work, order, count, sizes);
  dissect(graph, points, dimension, work, order, sizes[0]);
  dissect(graph, points, dimension, work, order.from(sizes[0]), sizes[1]);
  releaseScratch(mark);
}

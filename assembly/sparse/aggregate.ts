// Groups strongly coupled nodes into the nodes of the next level.
import { Ints } from "../dense/arrays";
import { releaseScratch, scratchMark } from "../dense/scratch";
import { Level } from "./level";
import { openTally, Tally } from "./tally";

/** What a positive coupling counts for, against a negative one. */
const POSITIVE = 0.2;
const FREE = -1;

/** Tallies a node's strong neighbours. A coupling is the trace of a block of the matrix, scaled to a unit diagonal. */
function strongNeighbours(level: Level, node: i32, places: Ints): Tally {
  const matrix = level.matrix,
    kinds = level.kinds,
    leaders = level.leaders,
    scales = level.scales,
    end = level.endOf(node);
  const tally = openTally(places, matrix.offsets[end] - matrix.offsets[node], 1),
    strengths = tally.sums;
  for (let i = node; i < end && kinds[i] < level.components; i++) {
    for (let p = matrix.offsets[i], rowEnd = matrix.offsets[i + 1]; p < rowEnd; p++) {
      const j = matrix.indices[p];
      if (kinds[j] != kinds[i] || leaders[j] == node) continue;
      const place = tally.placeOf(leaders[j]);
      strengths[place] -= scales[i] * matrix.values[p] * scales[j];
    }
  }
  let strongest: f64 = 0,
    kept = 0;
  for (let k = 0; k < tally.count; k++) {
    if (strengths[k] < 0) strengths[k] *= -POSITIVE;
    if (strengths[k] > strongest) strongest = strengths[k];
  }
  for (let k = 0; k < tally.count; k++) {
    tally.keys[kept] = tally.keys[k];
    strengths[kept] = strengths[k];
    kept += i32(strengths[k] > level.threshold * strongest);
  }
  tally.count = kept;
  return tally;
}

/** Each node whose strong neighbours are all free founds an aggregate with them. Returns the new number of aggregates. */
export function foundAggregates(level: Level, places: Ints, found: i32, first: i32, last: i32): i32 {
  const aggregates = level.aggregates,
    mark = scratchMark();
  let count = found;
  for (let node = first; node < last; node++) {
    if (level.leaders[node] != node || aggregates[node] != FREE) continue;
    releaseScratch(mark);
    const strong = strongNeighbours(level, node, places);
    let k = 0;
    while (k < strong.count && aggregates[strong.keys[k]] == FREE) k++;
    if (k == 0 || k < strong.count) continue;
    for (k = 0; k < strong.count; k++) aggregates[strong.keys[k]] = count;
    aggregates[node] = count++;
  }
  return count;
}

/** Writes each row's aggregate to `joined`. A node that is still free joins that of its strongest neighbour. */
export function joinAggregates(level: Level, places: Ints, joined: Ints, first: i32, last: i32): void {
  const aggregates = level.aggregates,
    mark = scratchMark();
  for (let row = first; row < last; row++) {
    const node = level.leaders[row];
    joined[row] = node < row && row > first ? joined[row - 1] : aggregates[node];
    if (joined[row] != FREE) continue;
    releaseScratch(mark);
    const strong = strongNeighbours(level, node, places);
    for (let k = 0, strongest: f64 = 0; k < strong.count; k++) {
      if (aggregates[strong.keys[k]] == FREE || strong.sums[k] <= strongest) continue;
      strongest = strong.sums[k];
      joined[row] = aggregates[strong.keys[k]];
    }
  }
}

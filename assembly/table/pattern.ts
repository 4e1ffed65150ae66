// The sparsity pattern: two unknowns are coupled if a cell has both.
import { Ints } from "../dense/arrays";
import { scratchInts } from "../dense/scratch";
import { Cells } from "../geometry/cells";

/** The cells of each of the first `nodeCount` nodes. `offsets` starts as nodeCount + 2 zeros. */
export function listCellsOfNodes(cells: Cells, cellCount: i32, nodeCount: i32, offsets: Ints, owners: Ints): void {
  for (let p = 0; p < cells.nodeOffsets[cellCount]; p++) if (cells.nodes[p] < nodeCount) offsets[cells.nodes[p] + 2]++;
  for (let node = 0; node < nodeCount; node++) offsets[node + 2] += offsets[node + 1];
  for (let cell = 0; cell < cellCount; cell++) {
    for (let p = cells.nodeOffsets[cell]; p < cells.nodeOffsets[cell + 1]; p++) {
      const node = cells.nodes[p];
      if (node >= nodeCount) continue;
      owners[offsets[node + 1]] = cell;
      offsets[node + 1]++;
    }
  }
}

/** Appends the nodes below `nodeCount` that share a cell with a node, each once, and returns their number. @inline */
function listNeighbours(
  cells: Cells,
  owners: Ints,
  ownerCount: i32,
  node: i32,
  nodeCount: i32,
  seen: Ints,
  neighbours: Ints,
): i32 {
  const nodes = cells.nodes,
    offsets = cells.nodeOffsets;
  let count = 0;
  for (let k = 0; k < ownerCount; k++) {
    for (let p = offsets[owners[k]], end = offsets[owners[k] + 1]; p < end; p++) {
      const other = nodes[p];
      if (other >= nodeCount) continue;
      // Writing first and counting after needs no branch, which could not be predicted.
      neighbours[count] = other;
      count += i32(seen[other] != node);
      seen[other] = node;
    }
  }
  return count;
}

/** Each of a few distinct numbers goes to the place that the count of smaller ones gives, four compared at a time. */
function sortDistinct(numbers: Ints, count: i32, sorted: Ints): Ints {
  if (count > 96) {
    numbers.sort(count);
    return numbers;
  }
  numbers.from(count).fill(3, i32.MAX_VALUE);
  for (let i = 0; i < count; i++) {
    const own = i32x4.splat(numbers[i]);
    let smaller = i32x4.splat(0);
    for (let k = 0; k < count; k += 4) smaller = i32x4.sub(smaller, i32x4.lt_s(numbers.four(k), own));
    smaller = i32x4.add(smaller, v128.shuffle<i32>(smaller, smaller, 2, 3, 0, 1));
    sorted[i32x4.extract_lane(smaller, 0) + i32x4.extract_lane(smaller, 1)] = numbers[i];
  }
  return sorted;
}

/**
 * Sets where the rows of the nodes from `first` to `last` end and, if there are `indices`, writes their columns.
 * `seen` has an entry per node and starts as −1.
 */
export function patternRows(
  cells: Cells,
  ownerOffsets: Ints,
  owners: Ints,
  nodeCount: i32,
  components: i32,
  equations: Ints,
  seen: Ints,
  first: i32,
  last: i32,
  offsets: Ints,
  indices: Ints,
): void {
  const found = scratchInts(min(nodeCount, 1 << 21) + 4),
    sorted = scratchInts(96);
  for (let node = first; node < last; node++) {
    let neighbours = found,
      count = -1;
    for (let c = 0; c < components; c++) {
      const row = equations[node * components + c];
      if (row < 0) continue;
      if (count < 0) {
        count = listNeighbours(
          cells,
          owners.from(ownerOffsets[node]),
          ownerOffsets[node + 1] - ownerOffsets[node],
          node,
          nodeCount,
          seen,
          found,
        );
        if (indices.exists) neighbours = sortDistinct(found, count, sorted);
      }
      let end = offsets[row];
      for (let k = 0; k < count; k++) {
        for (let unknown = neighbours[k] * components, stop = unknown + components; unknown < stop; unknown++) {
          if (equations[unknown] < 0) continue;
          if (indices.exists) indices[end] = equations[unknown];
          end++;
        }
      }
      offsets[row + 1] = end;
    }
  }
}

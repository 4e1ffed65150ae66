/** Orders of elimination that keep the factor sparse. */
import { sequence } from "../lists.ts";
import { orderingKernels } from "../wasm/generated/ordering.ts";
import { Arena } from "../wasm/heap.ts";
import { lanesFor, runJobs } from "../wasm/threads.ts";
import { inSlices } from "./blocks.ts";
import type { HeapMatrix } from "./matrix.ts";

const NODES_PER_CALL = 2048;

/** Runs of rows with one pattern, such as the unknowns of a node, and their connections. */
interface NodeGraph {
  readonly address: number;
  readonly edgeCount: number;
  readonly capacity: number;
  /** Per node: its first row, and its number of rows. */
  readonly leaders: Int32Array;
  readonly weights: Int32Array;
  /** Rows so full that they are left out, and eliminated last. */
  readonly denseRows: number[];
}

/** `room` gives the length of the list of neighbours. */
function nodeGraph(
  arena: Arena,
  { address: matrix, rows, offsets }: HeapMatrix,
  room: (edges: number, nodes: number) => number,
): NodeGraph {
  const kernels = orderingKernels(),
    [nodes, leaders, weights] = [0, 1, 2].map(() => arena.ints(rows));
  const denseRows: number[] = [],
    denseLength = 10 * Math.max(Math.sqrt(rows), offsets[rows] / rows);
  inSlices(rows, NODES_PER_CALL, (first, last) => kernels.markTwins(matrix, nodes, first, last));
  let count = 0,
    edgeCount = 0;
  for (let row = 0; row < rows; row++) {
    const length = offsets[row + 1] - offsets[row],
      isTwin = nodes[row] === 1;
    nodes[row] = -1;
    if (length > denseLength) denseRows.push(row);
    else if (isTwin) weights[count - 1]++;
    else {
      leaders[count] = row;
      weights[count] = 1;
      nodes[row] = count++;
      edgeCount += length;
    }
  }
  const address = arena.record(),
    capacity = room(edgeCount, count);
  kernels.describeGraph(address, count, arena.ints(count + 1), arena.uninitialised<Int32Array>(Int32Array, capacity));
  inSlices(count, NODES_PER_CALL, (first, last) =>
    kernels.listNeighbours(address, matrix, leaders, nodes, first, last),
  );
  return { address, edgeCount, capacity, leaders: leaders.subarray(0, count), weights, denseRows };
}

function minimumDegree(arena: Arena, { address, capacity, leaders, weights }: NodeGraph, rows: number): Int32Array {
  const kernels = orderingKernels(),
    count = leaders.length,
    state = arena.record(),
    order = arena.ints(count);
  const work = arena.uninitialised<Int32Array>(Int32Array, 11 * count + rows + 1);
  kernels.startElimination(state, arena.record(), address, capacity, arena.intsOf(weights), rows, work);
  for (let done = 0; done < count;)
    done = kernels.eliminateNodes(state, order, done, Math.min(count, done + NODES_PER_CALL));
  return order;
}

function nestedDissection(
  arena: Arena,
  { address, edgeCount, leaders }: NodeGraph,
  coordinates: Float64Array,
  dimension: number,
): Int32Array {
  const kernels = orderingKernels(),
    count = leaders.length,
    points = arena.doubles(count * dimension);
  for (let node = 0; node < count; node++)
    for (let k = 0; k < dimension; k++) points[node * dimension + k] = coordinates[leaders[node] * dimension + k];
  const order = arena.intsOf(sequence(count)),
    shared = [address, points, dimension, arena.ints(4 * count)] as const;
  const lanes = count < 10_000 ? 1 : lanesFor(200 * edgeCount);
  let parts: Int32Array[] = [order];
  // The first cuts give each thread a part. They are the cuts that one thread would make.
  while (2 * parts.length <= lanes && parts.every((part) => part.length > 1000)) {
    const sizes = parts.map(() => arena.ints(2));
    runJobs(parts.map((part, k) => kernels.bisect.job(...shared, part, part.length, sizes[k])));
    parts = parts.flatMap((part, k) => [
      part.subarray(0, sizes[k][0]),
      part.subarray(sizes[k][0], sizes[k][0] + sizes[k][1]),
    ]);
  }
  runJobs(parts.map((part) => kernels.dissect.job(...shared, part, part.length)));
  return order;
}

/** Lists the rows of a symmetric pattern: by nested dissection if they have coordinates, and otherwise by minimum degree. */
export function orderRows(pattern: HeapMatrix, coordinates: Float64Array | undefined, order: Int32Array): void {
  const { rows } = pattern;
  if (rows === 0) return;
  using arena = new Arena();
  const graph = nodeGraph(arena, pattern, (edges, nodes) => (coordinates ? edges : 2 * (edges + nodes)));
  const nodes = coordinates
    ? nestedDissection(arena, graph, coordinates, coordinates.length / rows)
    : minimumDegree(arena, graph, rows);
  const { leaders, weights, denseRows } = graph;
  for (let k = 0, next = 0; k < nodes.length; k++)
    for (let c = 0; c < weights[nodes[k]]; c++) order[next++] = leaders[nodes[k]] + c;
  order.set(denseRows, rows - denseRows.length);
}

// What the orderings work on: a graph whose nodes are runs of rows with one pattern.
import { Ints } from "../dense/arrays";
import { Matrix } from "./matrix";

@unmanaged
export class Graph {
  count: i32;
  /** A node is no neighbour of itself. */
  offsets: Ints;
  neighbours: Ints;
}

export function describeGraph(graph: Graph, count: i32, offsets: Ints, neighbours: Ints): void {
  graph.count = count;
  graph.offsets = offsets;
  graph.neighbours = neighbours;
}

/** Marks each row that has the pattern of the one before it, their diagonal entries included. */
export function markTwins(matrix: Matrix, isTwin: Ints, first: i32, last: i32): void {
  for (let i = max(first, 1); i < last; i++) {
    const start = matrix.offsets[i],
      end = matrix.offsets[i + 1],
      length = end - start;
    if (length != start - matrix.offsets[i - 1]) continue;
    let p = start,
      own = 0;
    for (; p < end && matrix.indices[p] == matrix.indices[p - length]; p++)
      own += i32(matrix.indices[p] == i || matrix.indices[p] == i - 1);
    isTwin[i] = i32(p == end && own == 2);
  }
}

/** `leaders` has each node's first row, and `nodes` has the node of each such row and −1 for all others. */
export function listNeighbours(graph: Graph, matrix: Matrix, leaders: Ints, nodes: Ints, first: i32, last: i32): void {
  for (let node = first, size = graph.offsets[first]; node < last; node++) {
    for (let p = matrix.offsets[leaders[node]], end = matrix.offsets[leaders[node] + 1]; p < end; p++) {
      const other = nodes[matrix.indices[p]];
      if (other >= 0 && other != node) graph.neighbours[size++] = other;
    }
    graph.offsets[node + 1] = size;
  }
}

/** A priority queue of nodes with small whole keys: a doubly linked list for each key. */
@unmanaged
export class Buckets {
  heads: Ints;
  next: Ints;
  previous: Ints;
  /** No key is smaller. */
  least: i32;

  @inline insert(node: i32, key: i32): void {
    const head = this.heads[key];
    this.next[node] = head;
    this.previous[node] = -1;
    if (head >= 0) this.previous[head] = node;
    this.heads[key] = node;
    this.least = min(this.least, key);
  }

  @inline remove(node: i32, key: i32): void {
    const next = this.next[node],
      previous = this.previous[node];
    if (next >= 0) this.previous[next] = previous;
    if (previous >= 0) this.next[previous] = next;
    else this.heads[key] = next;
  }

  /** The queue must not be empty. */
  @inline takeLeast(): i32 {
    while (this.heads[this.least] < 0) this.least++;
    const node = this.heads[this.least];
    this.remove(node, this.least);
    return node;
  }
}

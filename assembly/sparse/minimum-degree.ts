// Approximate minimum degree (Amestoy, Davis and Duff 1996). An eliminated node becomes a clique of its neighbours.
import { Ints } from "../dense/arrays";
import { Buckets, Graph } from "./graph";

const ABSORBED = -1;

@unmanaged
export class Elimination {
  queue: Buckets;
  /** A node's list has its cliques and then its neighbours, and never outgrows its place. A clique's has its members. */
  lists: Ints;
  starts: Ints;
  lengths: Ints;
  cliqueCounts: Ints;
  /** The rows that a node stands for: 0 once it is gone, and negated while it is in the newest clique. */
  weights: Ints;
  /** Of a node, a bound on the weight of all its neighbours; of a clique, its members' weight or ABSORBED. */
  degrees: Ints;
  /** Per clique: its weight outside the newest one, and the pivot for which that holds. */
  outside: Ints;
  visitors: Ints;
  /** Marks the entries of a node's list, to compare others with it. */
  marks: Ints;
  hashHeads: Ints;
  /** Rings of the nodes that are eliminated together. */
  followers: Ints;
  pivots: Ints;
  pivotCount: i32;
  count: i32;
  remaining: i32;
  /** Cliques fill `lists` from `cliqueStart` to `free`, oldest first. */
  cliqueStart: i32;
  free: i32;
  capacity: i32;

  @inline listOf(node: i32): Ints {
    return this.lists.from(this.starts[node]);
  }
}

/**
 * Takes over the graph, whose neighbours have room for `capacity` entries: twice their number and twice the nodes'.
 * `work` has 11 entries per node and one per row, and one more.
 */
export function startElimination(
  state: Elimination,
  queue: Buckets,
  graph: Graph,
  capacity: i32,
  weights: Ints,
  rows: i32,
  work: Ints,
): void {
  const n = graph.count;
  work.fill(11 * n + rows + 1, -1);
  state.queue = queue;
  state.lists = graph.neighbours;
  state.starts = graph.offsets;
  state.weights = weights;
  state.lengths = work;
  state.cliqueCounts = work.from(n);
  state.degrees = work.from(2 * n);
  state.outside = work.from(3 * n);
  state.visitors = work.from(4 * n);
  state.marks = work.from(5 * n);
  state.hashHeads = work.from(6 * n);
  state.followers = work.from(7 * n);
  state.pivots = work.from(8 * n);
  queue.next = work.from(9 * n);
  queue.previous = work.from(10 * n);
  queue.heads = work.from(11 * n);
  state.count = n;
  state.cliqueStart = state.free = graph.offsets[n];
  state.capacity = capacity;
  for (let node = 0; node < n; node++) {
    let degree = 0;
    for (let p = graph.offsets[node]; p < graph.offsets[node + 1]; p++) degree += weights[graph.neighbours[p]];
    state.lengths[node] = graph.offsets[node + 1] - graph.offsets[node];
    state.cliqueCounts[node] = 0;
    state.followers[node] = node;
    state.degrees[node] = degree;
    state.remaining += weights[node];
    queue.insert(node, degree);
  }
}

function dropAbsorbedCliques(state: Elimination): void {
  state.free = state.cliqueStart;
  for (let k = 0; k < state.pivotCount; k++) {
    const clique = state.pivots[k],
      members = state.listOf(clique);
    if (state.degrees[clique] == ABSORBED) continue;
    state.starts[clique] = state.free;
    for (let m = 0; m < state.lengths[clique]; m++) state.lists[state.free++] = members[m];
  }
}

/** Adds the nodes that are not yet in the newest clique to it. */
function enrol(state: Elimination, nodes: Ints, count: i32): void {
  for (let k = 0; k < count; k++) {
    const node = nodes[k];
    if (state.weights[node] <= 0) continue;
    state.weights[node] = -state.weights[node];
    state.queue.remove(node, state.degrees[node]);
    state.lists[state.free++] = node;
  }
}

/** Turns the pivot into the clique of all its neighbours, which absorbs its own cliques. */
function formClique(state: Elimination, pivot: i32): void {
  if (state.free + state.count > state.capacity) dropAbsorbedCliques(state);
  const list = state.listOf(pivot),
    cliques = state.cliqueCounts[pivot],
    start = state.free;
  state.remaining -= state.weights[pivot];
  state.weights[pivot] = 0;
  for (let k = 0; k < cliques; k++) {
    if (state.degrees[list[k]] != ABSORBED) enrol(state, state.listOf(list[k]), state.lengths[list[k]]);
    state.degrees[list[k]] = ABSORBED;
  }
  enrol(state, list.from(cliques), state.lengths[pivot] - cliques);
  state.starts[pivot] = start;
  state.lengths[pivot] = state.free - start;
  state.pivots[state.pivotCount++] = pivot;
}

/** Takes a member's weight off what each of its cliques has outside the pivot's. */
function discount(state: Elimination, pivot: i32, member: i32): void {
  const list = state.listOf(member),
    outside = state.outside;
  for (let k = 0, count = state.cliqueCounts[member]; k < count; k++) {
    const clique = list[k];
    outside[clique] =
      (state.visitors[clique] == pivot ? outside[clique] : state.degrees[clique]) + state.weights[member];
    state.visitors[clique] = pivot;
  }
}

/** Replaces what the pivot's clique covers in a member's list by that clique, and returns the weight of the rest. */
function prune(state: Elimination, pivot: i32, member: i32): i32 {
  const list = state.listOf(member),
    before = state.cliqueCounts[member];
  let kept = 0,
    degree = 0;
  for (let k = 0; k < before; k++) {
    const clique = list[k];
    if (state.outside[clique] <= 0) state.degrees[clique] = ABSORBED;
    if (state.degrees[clique] == ABSORBED) continue;
    degree += state.outside[clique];
    list[kept++] = clique;
  }
  const cliques = kept;
  for (let k = before, length = state.lengths[member]; k < length; k++) {
    const node = list[k];
    if (state.weights[node] <= 0) continue;
    degree += state.weights[node];
    list[kept++] = node;
  }
  list[kept] = list[cliques];
  list[cliques] = pivot;
  state.cliqueCounts[member] = cliques + 1;
  state.lengths[member] = kept + 1;
  return degree;
}

function follow(state: Elimination, leader: i32, node: i32): void {
  const after = state.followers[leader];
  state.followers[leader] = state.followers[node];
  state.followers[node] = after;
  state.weights[node] = 0;
}

function hashOf(state: Elimination, node: i32): i32 {
  const list = state.listOf(node);
  let sum: u32 = 0;
  for (let k = 0, length = state.lengths[node]; k < length; k++) sum += list[k];
  return sum % <u32>state.count;
}

/** Merges the nodes of a chain that have equal lists. Members are out of the queue, so its links serve as the chain's. */
function mergeTwins(state: Elimination, head: i32): void {
  const next = state.queue.next,
    marks = state.marks;
  for (let node = head; node >= 0 && next[node] >= 0; node = next[node]) {
    if (state.weights[node] == 0) continue;
    const list = state.listOf(node),
      length = state.lengths[node];
    for (let k = 0; k < length; k++) marks[list[k]] = node;
    for (let other = next[node]; other >= 0; other = next[other]) {
      if (state.weights[other] == 0 || state.lengths[other] != length) continue;
      let k = 0;
      while (k < length && marks[state.listOf(other)[k]] == node) k++;
      if (k < length) continue;
      state.weights[node] += state.weights[other];
      follow(state, node, other);
    }
    for (let k = 0; k < length; k++) marks[list[k]] = -1;
  }
}

function eliminate(state: Elimination, pivot: i32): void {
  formClique(state, pivot);
  const members = state.listOf(pivot),
    size = state.lengths[pivot],
    weights = state.weights,
    degrees = state.degrees;
  const hashes = state.queue.previous;
  let weight = 0,
    kept = 0;
  for (let k = 0; k < size; k++) discount(state, pivot, members[k]);
  for (let k = 0; k < size; k++) {
    const member = members[k],
      degree = prune(state, pivot, member);
    if (degree == 0) {
      // It touches nothing but the clique, so eliminating it now adds no fill.
      state.remaining += weights[member];
      follow(state, pivot, member);
      continue;
    }
    const hash = hashOf(state, member);
    weight -= weights[member];
    degrees[member] = min(degrees[member], degree);
    hashes[member] = hash;
    state.queue.next[member] = state.hashHeads[hash];
    state.hashHeads[hash] = member;
  }
  for (let k = 0; k < size; k++) {
    if (weights[members[k]] == 0) continue;
    mergeTwins(state, state.hashHeads[hashes[members[k]]]);
    state.hashHeads[hashes[members[k]]] = -1;
  }
  for (let k = 0; k < size; k++) {
    const member = members[k];
    if (weights[member] == 0) continue;
    weights[member] = -weights[member];
    degrees[member] = min(degrees[member] + weight, state.remaining) - weights[member];
    state.queue.insert(member, degrees[member]);
    members[kept++] = member;
  }
  state.lengths[pivot] = kept;
  degrees[pivot] = weight;
}

/** Appends nodes to `order` from `done` on, until it has at least `goal`, and returns how many it has. */
export function eliminateNodes(state: Elimination, order: Ints, done: i32, goal: i32): i32 {
  let count = done;
  while (count < goal) {
    const pivot = state.queue.takeLeast();
    eliminate(state, pivot);
    order[count++] = pivot;
    for (let node = state.followers[pivot]; node != pivot; node = state.followers[node]) order[count++] = node;
  }
  return count;
}

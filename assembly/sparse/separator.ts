// Thins a separator by the one-sided moves of Fiduccia and Mattheyses (1982), as Karypis and Kumar (1998) apply them to nodes.
import { Ints } from "../dense/arrays";
import { scratchRecord } from "../dense/records";
import { releaseScratch, scratchInts, scratchMark } from "../dense/scratch";
import { Buckets, Graph } from "./graph";

/** The sides of a node. Those of earlier separators are SETTLED. */
export const LOW = 0,
  HIGH = 1,
  BETWEEN = 2,
  SETTLED = 3;
const MAX_KEY = 31,
  MAX_PASSES = 6;
/** The largest share of the nodes that a side may grow to. */
const MAX_SHARE = 0.6;

/** A part of the graph, cut in two. Parts share the arrays that have an entry per node, but no entry. */
@unmanaged
export class Cut {
  graph: Graph;
  sides: Ints;
  /** Per node of the separator: its neighbours on the side that shrinks, which its move would pull in. */
  pulls: Ints;
  queue: Buckets;
  separator: Ints;
  /** The number of nodes LOW, HIGH and BETWEEN. */
  sizes: Ints;
}

/** `work` has four entries per node of the graph. The cut lies on the scratch stack. */
export function openCut(graph: Graph, work: Ints, count: i32): Cut {
  const cut = scratchRecord<Cut>();
  cut.graph = graph;
  cut.sides = work;
  cut.pulls = work.from(graph.count);
  cut.queue = scratchRecord<Buckets>();
  cut.queue.next = work.from(2 * graph.count);
  cut.queue.previous = work.from(3 * graph.count);
  cut.queue.heads = scratchInts(MAX_KEY + 1);
  cut.separator = scratchInts(count);
  cut.sizes = scratchInts(3);
  return cut;
}

/** @inline */
function move(cut: Cut, node: i32, side: i32): void {
  cut.sizes[cut.sides[node]]--;
  cut.sizes[side]++;
  cut.sides[node] = side;
}

/** Queues a node of the separator. If it has just left the side that shrinks, its neighbours pull one fewer. */
function enqueue(cut: Cut, node: i32, shrinking: i32, isNew: bool): void {
  const neighbours = cut.graph.neighbours,
    sides = cut.sides,
    pulls = cut.pulls;
  let count = 0;
  for (let p = cut.graph.offsets[node], end = cut.graph.offsets[node + 1]; p < end; p++) {
    const other = neighbours[p];
    count += i32(sides[other] == shrinking);
    if (!isNew || sides[other] != BETWEEN) continue;
    cut.queue.remove(other, min(pulls[other], MAX_KEY));
    pulls[other]--;
    cut.queue.insert(other, min(pulls[other], MAX_KEY));
  }
  pulls[node] = count;
  cut.queue.insert(node, min(count, MAX_KEY));
}

/** Pushes the separator away from one side, cheapest node first, and keeps the best state on the way. True if it is thinner. */
function pushSeparator(cut: Cut, growing: i32): bool {
  const sides = cut.sides,
    sizes = cut.sizes,
    graph = cut.graph,
    shrinking = 1 - growing;
  const before = sizes[BETWEEN],
    count = sizes[LOW] + sizes[HIGH] + before,
    limit = <i32>(MAX_SHARE * count);
  const mark = scratchMark(),
    room = min(2 * count, 64 * before),
    moved = scratchInts(room);
  cut.queue.heads.fill(MAX_KEY + 1, -1);
  cut.queue.least = MAX_KEY;
  for (let k = 0; k < before; k++) enqueue(cut, cut.separator[k], shrinking, false);
  let moves = 0,
    best = before,
    bestMoves = 0;
  while (sizes[BETWEEN] > 0 && sizes[growing] < limit && moves - bestMoves < min(2 * before, 600)) {
    const node = cut.queue.takeLeast();
    if (moves + cut.pulls[node] >= room) break;
    move(cut, node, growing);
    moved[moves++] = node;
    for (let p = graph.offsets[node], goal = moves + cut.pulls[node]; moves < goal; p++) {
      const other = graph.neighbours[p];
      if (sides[other] != shrinking) continue;
      move(cut, other, BETWEEN);
      moved[moves++] = other;
      enqueue(cut, other, shrinking, true);
    }
    if (sizes[BETWEEN] > best || (sizes[BETWEEN] == best && sizes[growing] > sizes[shrinking])) continue;
    best = sizes[BETWEEN];
    bestMoves = moves;
  }
  while (moves > bestMoves) {
    const node = moved[--moves];
    move(cut, node, sides[node] == BETWEEN ? shrinking : BETWEEN);
  }
  let kept = 0;
  for (let k = 0; k < before; k++) if (sides[cut.separator[k]] == BETWEEN) cut.separator[kept++] = cut.separator[k];
  for (let k = 0; k < moves; k++) if (sides[moved[k]] == BETWEEN) cut.separator[kept++] = moved[k];
  releaseScratch(mark);
  return best < before;
}

export function refineSeparator(cut: Cut): void {
  for (let pass = 0; pass < MAX_PASSES; pass++) if (!pushSeparator(cut, 1 - (pass & 1)) && pass > 0) return;
}

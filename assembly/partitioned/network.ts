// The quadrature cells of a partitioned element (Rashid and Sadri 2012, section 2.1), here called pieces.
//
//     p ──── m ──── p     Spokes run from the midpoints m of a macro-cell's sides towards its centroid, and
//     │      q      │     optionally from its corners p. They end at the points q, which bound the central
//     m ── q   q ── m     piece, or else all meet at the centroid.
//     │      q      │
//     p ──── m ──── p
import { Doubles, Ints, none } from "../dense/arrays";
import { scratchRecord } from "../dense/records";
import { scratch, scratchInts } from "../dense/scratch";
import { Polygon, polygonOf } from "../geometry/polygon";

/** No spoke leaves a corner whose sides differ by more than this factor, since it would cut off a sliver. */
const LOPSIDED: f64 = 100;

@unmanaged
export class Piece {
  /** Its origin is relative to that of the element. */
  polygon: Polygon;
  points: Ints;
  /** Each function's value at the centroid, then its slopes in x, then in y. */
  linear: Doubles;
  next: Piece;

  @inline get exists(): bool {
    return changetype<usize>(this) != 0;
  }
}

/**
 * The value at a point is (1 − share) times that of the column `from` plus `share` times that of `to`. The first
 * columns are the element's nodes, and each point inside the element adds one.
 */
@unmanaged
export class Network {
  nodeCount: i32;
  columnCount: i32;
  pointCount: i32;
  xy: Doubles;
  from: Ints;
  to: Ints;
  share: Doubles;
  pieces: Piece;
  pieceCount: i32;
  segmentCount: i32;

  /** Starts with the nodes, and has room for so many more points. */
  static of(polygon: Polygon, room: i32): Network {
    const network = scratchRecord<Network>(),
      n = polygon.size;
    network.nodeCount = network.columnCount = n;
    network.pointCount = network.pieceCount = network.segmentCount = 0;
    network.xy = scratch(2 * (n + room));
    network.from = scratchInts(n + room);
    network.to = scratchInts(n + room);
    network.share = scratch(n + room);
    network.pieces = none<Piece>();
    for (let a = 0; a < n; a++) network.add(polygon.x[a], polygon.y[a], a, a, 0);
    return network;
  }

  @inline x(p: i32): f64 {
    return this.xy[2 * p];
  }
  @inline y(p: i32): f64 {
    return this.xy[2 * p + 1];
  }

  private add(x: f64, y: f64, from: i32, to: i32, share: f64): i32 {
    const p = this.pointCount++;
    this.xy[2 * p] = x;
    this.xy[2 * p + 1] = y;
    this.from[p] = from;
    this.to[p] = to;
    this.share[p] = share;
    return p;
  }

  addInside(x: f64, y: f64): i32 {
    const column = this.columnCount++;
    return this.add(x, y, column, column, 0);
  }

  /** A point on the edge between two nodes. */
  addOnEdge(a: i32, b: i32, t: f64): i32 {
    return this.add(this.x(a) + t * (this.x(b) - this.x(a)), this.y(a) + t * (this.y(b) - this.y(a)), a, b, t);
  }

  /** The midpoint of two points that follow each other on one edge. */
  addBetween(p: i32, q: i32): i32 {
    return this.addOnEdge(this.from[p], this.to[q], (this.share[p] + (q < this.nodeCount ? 1 : this.share[q])) / 2);
  }

  addPiece(points: Ints, size: i32): void {
    const piece = scratchRecord<Piece>();
    piece.polygon = polygonOf(this.xy, points, size);
    piece.points = points;
    piece.next = this.pieces;
    this.pieces = piece;
    this.pieceCount++;
    this.segmentCount += size;
  }
}

/** Whether the angle at a corner is above one whose cosine is given. All reflex angles are. */
function isWide(macro: Polygon, a: i32, cosine: f64): bool {
  const before = macro.edgeLength(a - 1),
    after = macro.edgeLength(a);
  if (max(before, after) > LOPSIDED * min(before, after)) return false;
  const inner = macro.normalX(a - 1) * macro.normalX(a) + macro.normalY(a - 1) * macro.normalY(a);
  return macro.turn(a - 1, a, a + 1) < -1e-6 * before * after || -inner < (cosine - 1e-9) * before * after;
}

/** Cuts a macro-cell, given by its corners and its sides' midpoints. An inset of 1 leaves no central piece. */
export function addMacroCell(network: Network, corners: Ints, middles: Ints, size: i32, inset: f64, cosine: f64): void {
  const macro = polygonOf(network.xy, corners, size),
    hasCentre = inset < 1;
  const feet = scratchInts(2 * size),
    heads = scratchInts(2 * size),
    passed = scratchInts(2 * size);
  let count = 0;
  for (let a = 0; a < size; a++) {
    // The corner, if any, that lies between a spoke and the one before it.
    passed[count] = corners[a];
    if (isWide(macro, a, cosine)) {
      passed[count] = passed[count + 1] = -1;
      feet[count++] = corners[a];
    }
    feet[count++] = middles[a];
  }
  const hub = hasCentre ? -1 : network.addInside(macro.originX, macro.originY);
  for (let s = 0; s < count; s++) {
    const x = network.x(feet[s]),
      y = network.y(feet[s]);
    heads[s] = hasCentre ? network.addInside(x + inset * (macro.originX - x), y + inset * (macro.originY - y)) : hub;
  }
  if (hasCentre) network.addPiece(heads, count);
  for (let s = count - 1; s >= 0; s--) {
    const before = (s ? s : count) - 1,
      ring = scratchInts(5);
    let k = 0;
    ring[k++] = feet[before];
    if (passed[s] >= 0) ring[k++] = passed[s];
    ring[k++] = feet[s];
    ring[k++] = heads[s];
    if (hasCentre) ring[k++] = heads[before];
    network.addPiece(ring, k);
  }
}

/** The network of an element that is its own macro-cell. */
export function wholeNetwork(polygon: Polygon, inset: f64, cosine: f64): Network {
  const n = polygon.size,
    network = Network.of(polygon, 3 * n),
    corners = scratchInts(n),
    middles = scratchInts(n);
  for (let a = 0; a < n; a++) {
    corners[a] = a;
    middles[a] = network.addOnEdge(a, polygon.next(a), 0.5);
  }
  addMacroCell(network, corners, middles, n, inset, cosine);
  return network;
}

/** The network from a plan as `pack` in src/elements/partitioned/basis.ts writes it. */
export function plannedNetwork(polygon: Polygon, plan: Doubles, inset: f64, cosine: f64): Network {
  const extraCount = <i32>plan[0],
    cornerCount = <i32>plan[1],
    network = Network.of(polygon, extraCount + 3 * cornerCount);
  let entry = plan.from(2);
  for (let k = 0; k < extraCount; k++, entry = entry.from(3)) {
    if (entry[0] < 0) network.addInside(polygon.x[0] + entry[1], polygon.y[0] + entry[2]);
    else network.addOnEdge(<i32>entry[0], <i32>entry[1], entry[2]);
  }
  const corners = scratchInts(cornerCount),
    middles = scratchInts(cornerCount);
  for (let first = 0; first < cornerCount;) {
    const size = <i32>entry[0],
      ring = entry.from(1),
      twins = ring.from(size);
    for (let a = 0; a < size; a++) {
      const p = <i32>ring[a],
        q = <i32>ring[(a + 1) % size],
        twin = <i32>twins[a],
        side = first + a;
      corners[side] = p;
      if (twin < 0) middles[side] = network.addBetween(p, q);
      else if (twin < side) middles[side] = middles[twin];
      else middles[side] = network.addInside((network.x(p) + network.x(q)) / 2, (network.y(p) + network.y(q)) / 2);
    }
    addMacroCell(network, corners.from(first), middles.from(first), size, inset, cosine);
    first += size;
    entry = twins.from(size);
  }
  return network;
}

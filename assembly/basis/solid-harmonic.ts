// Discrete harmonic functions on a star-shaped polyhedron (Bishop 2014): linear on the tetrahedra of a sub-mesh.
import { Doubles, even, Ints } from "../dense/arrays";
import { addScaled } from "../dense/products";
import { scratchRecord } from "../dense/records";
import { scratch, scratchInts, scratchZeros } from "../dense/scratch";
import { solveDense } from "../dense/solve";
import { Polyhedron } from "../geometry/polyhedron";
import { conesOf, Tetrahedra, tetrahedraOf } from "../geometry/tetrahedra";
import { Vector, vectorAt } from "../geometry/vector";

@unmanaged
export class Harmonics {
  cones: Tetrahedra;
  /** The pieces of each cone follow each other. */
  mesh: Tetrahedra;
  /** The number of functions, and that padded to whole pairs. */
  size: i32;
  width: i32;
  nodeCount: i32;
  points: Doubles;
  /** [node][function] */
  values: Doubles;
  /** While the sub-mesh is made: whether each node is on the surface, and its midpoints with lower nodes, chained. */
  isOuter: Ints;
  latest: Ints;
  earlier: Ints;
  partner: Ints;

  @inline row(node: i32): Doubles {
    return this.values.from(node * this.width);
  }

  /** The node halfway between two. That is on the surface only if the edge is, which the caller knows. */
  midpoint(a: i32, b: i32, isOuter: bool): i32 {
    const high = max(a, b),
      low = min(a, b);
    for (let node = this.latest[high]; node >= 0; node = this.earlier[node]) if (this.partner[node] == low) return node;
    const node = this.nodeCount++,
      p = vectorAt(this.points, a),
      r = vectorAt(this.points, b),
      row = this.row(node);
    this.partner[node] = low;
    this.earlier[node] = this.latest[high];
    this.latest[high] = node;
    this.latest[node] = -1;
    this.isOuter[node] = isOuter ? 1 : 0;
    vectorAt(this.points, node).set(0.5 * (p.x + r.x), 0.5 * (p.y + r.y), 0.5 * (p.z + r.z));
    row.fill(this.width, 0);
    if (isOuter) {
      addScaled(row, 0.5, this.row(a), this.width);
      addScaled(row, 0.5, this.row(b), this.width);
    }
    return node;
  }

  /** The tetrahedron of a point in or next to a cone. */
  find(cone: i32, x: Vector): i32 {
    const pieces = this.mesh.count / this.cones.count;
    return this.mesh.find(x, cone * pieces, pieces);
  }
}

/** @inline */
function setCorners(corners: Ints, t: i32, a: i32, b: i32, c: i32, d: i32): void {
  corners[4 * t] = a;
  corners[4 * t + 1] = b;
  corners[4 * t + 2] = c;
  corners[4 * t + 3] = d;
}

/**
 * Splits each tetrahedron (a, b, c, d) into eight, about the diagonal from the midpoint of ad to that of bc. For a cone
 * these are its axis and its edge of the polyhedron, so the result does not depend on the numbering. Two nodes of the
 * surface are only ever joined within it, since all cones meet at the centre.
 */
function split(h: Harmonics, corners: Ints, count: i32): Ints {
  const pieces = scratchInts(32 * count),
    outer = h.isOuter;
  for (let t = 0; t < count; t++) {
    const a = corners[4 * t],
      b = corners[4 * t + 1],
      c = corners[4 * t + 2],
      d = corners[4 * t + 3],
      own = pieces.from(32 * t);
    const ab = h.midpoint(a, b, (outer[a] & outer[b]) != 0),
      ac = h.midpoint(a, c, (outer[a] & outer[c]) != 0),
      ad = h.midpoint(a, d, (outer[a] & outer[d]) != 0);
    const bc = h.midpoint(b, c, (outer[b] & outer[c]) != 0),
      bd = h.midpoint(b, d, (outer[b] & outer[d]) != 0),
      cd = h.midpoint(c, d, (outer[c] & outer[d]) != 0);
    setCorners(own, 0, a, ab, ac, ad);
    setCorners(own, 1, ab, b, bc, bd);
    setCorners(own, 2, ac, bc, c, cd);
    setCorners(own, 3, ad, bd, cd, d);
    setCorners(own, 4, ad, bc, ab, ac);
    setCorners(own, 5, ad, bc, cd, bd);
    setCorners(own, 6, ab, ad, bc, bd);
    setCorners(own, 7, ac, ad, bc, cd);
  }
  return pieces;
}

/** Solves the linear finite element Laplace problem for the inner nodes, for all functions at once. */
function solveInner(h: Harmonics): bool {
  const mesh = h.mesh,
    width = h.width,
    rows = scratchInts(h.nodeCount);
  // The newest nodes come first and the centre last, which keeps the elimination sparse.
  let m = 0;
  for (let node = h.nodeCount - 1; node >= 0; node--) rows[node] = h.isOuter[node] ? -1 : m++;
  const matrix = scratchZeros(m * m),
    loads = scratchZeros(m * width);
  for (let t = 0; t < mesh.count; t++) {
    for (let i = 0; i < 4; i++) {
      const row = rows[mesh.node(t, i)];
      for (let j = 0; row >= 0 && j < 4; j++) {
        const entry = mesh.volumes[t] * mesh.gradient(t, i).dot(mesh.gradient(t, j)),
          node = mesh.node(t, j);
        if (rows[node] >= 0) matrix[row * m + rows[node]] += entry;
        else addScaled(loads.from(row * width), -entry, h.row(node), width);
      }
    }
  }
  if (!solveDense(matrix, m, loads, width)) return false;
  for (let node = 0; node < h.nodeCount; node++)
    if (rows[node] >= 0) h.row(node).copy(loads.from(rows[node] * width), width);
  return true;
}

/** The functions on the cones, split `level` times. Absent if the Laplace problem is singular. */
export function harmonicsOf(polyhedron: Polyhedron, level: i32): Harmonics {
  const h = scratchRecord<Harmonics>(),
    n = polyhedron.size,
    surface = n + polyhedron.faceCount,
    across = 1 << level;
  const most = (polyhedron.triangleCount * (across + 1) * (across + 2) * (across + 3)) / 6;
  h.cones = h.mesh = conesOf(polyhedron);
  h.size = n;
  h.width = even(n);
  h.nodeCount = surface + 1;
  h.points = scratch(3 * most);
  h.values = scratch(most * h.width);
  h.isOuter = scratchInts(most);
  h.latest = scratchInts(most);
  h.earlier = scratchInts(most);
  h.partner = scratchInts(most);
  h.points.copy(polyhedron.points, 3 * h.nodeCount);
  h.values.fill(h.nodeCount * h.width, 0);
  h.latest.fill(h.nodeCount, -1);
  h.isOuter.fill(surface, 1);
  h.isOuter[surface] = 0;
  for (let a = 0; a < n; a++) h.row(a)[a] = 1;
  for (let face = 0; face < polyhedron.faceCount; face++)
    for (let k = 0, count = polyhedron.ringSize(face); k < count; k++)
      h.row(n + face)[polyhedron.ring(face)[k]] = 1 / <f64>count;
  let corners = h.cones.corners,
    count = h.cones.count;
  for (let step = 0; step < level; step++, count *= 8) corners = split(h, corners, count);
  if (level > 0) h.mesh = tetrahedraOf(h.points, corners, count);
  if (!solveInner(h)) return changetype<Harmonics>(0);
  return h;
}

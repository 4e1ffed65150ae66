// Sibson (1980) and Laplace coordinates from a cavity.
//
// A point x and an edge (a, b) of the cavity's rim form a triangle. With a and b relative to x, e = b − a and
// D = a × b, its cotangents opposite a and b are s = b · e / D and t = −a · e / D. Laplace weights are their sums.
// A Sibson weight is the area that x takes from a node's Voronoi cell: the node's kites in the cavity, less its
// kites in these new triangles. No term is singular on a Delaunay edge.
import { releaseScratch, scratchMark } from "../dense/scratch";
import { add, addMul, dot2, inverse, mul, neg, splat, sub, subMul } from "../dense/simd";
import { Cavity, cross, Edge, Neighbour } from "./cavity";
import { Jet, scratchJets } from "./jet";

/** Adds the terms of the edge from p to q to the weight of p. `turn` is 1 if the edge runs counter-clockwise, and else −1. @inline */
function addEnd(
  weight: Jet,
  p: Neighbour,
  q: Neighbour,
  turn: v128,
  perD: v128,
  isLaplace: bool,
  withHessians: bool,
): void {
  const ex = sub(q.x, p.x),
    ey = sub(q.y, p.y),
    s = mul(dot2(q.x, q.y, ex, ey), perD);
  // The gradients of D and s.
  const dx = neg(mul(turn, ey)),
    dy = mul(turn, ex);
  const sx = neg(mul(addMul(ex, s, dx), perD)),
    sy = neg(mul(addMul(ey, s, dy), perD));
  if (isLaplace) {
    weight.value = add(weight.value, s);
    weight.x = add(weight.x, sx);
    weight.y = add(weight.y, sy);
    if (!withHessians) return;
    weight.xx = subMul(weight.xx, perD, mul(add(sx, sx), dx));
    weight.yy = subMul(weight.yy, perD, mul(add(sy, sy), dy));
    weight.xy = subMul(weight.xy, perD, dot2(sx, sy, dy, dx));
    return;
  }
  // n is p turned towards q, and g twice the circumcentre of the triangle.
  const nx = neg(mul(turn, p.y)),
    ny = mul(turn, p.x),
    gx = addMul(p.x, s, nx),
    gy = addMul(p.y, s, ny);
  const far = mul(mul(dot2(ex, ey, ex, ey), dot2(p.x, p.y, q.x, q.y)), perD);
  weight.value = sub(weight.value, addMul(far, p.squared, s));
  weight.x = add(weight.x, addMul(nx, s, add(p.x, gx)));
  weight.y = add(weight.y, addMul(ny, s, add(p.y, gy)));
  if (!withHessians) return;
  weight.xx = addMul(weight.xx, splat(2), sub(mul(sx, gx), s));
  weight.yy = addMul(weight.yy, splat(2), sub(mul(sy, gy), s));
  weight.xy = add(weight.xy, dot2(sx, sy, gy, gx));
}

/** D times the term that the edge from p to q adds to the weight of p: a polynomial. */
function wallTerm(p: Neighbour, q: Neighbour, isLaplace: bool): Jet {
  const ex = sub(q.x, p.x),
    ey = sub(q.y, p.y),
    term = scratchJets(2),
    work = term.at(1);
  term.set(dot2(q.x, q.y, ex, ey), neg(ex), neg(ey));
  if (isLaplace) return term;
  term.setProduct(term, work.set(neg(p.squared), add(p.x, p.x), add(p.y, p.y), -2));
  return term.addScaled(
    dot2(ex, ey, ex, ey),
    work.set(neg(dot2(p.x, p.y, q.x, q.y)), add(p.x, q.x), add(p.y, q.y), -2),
  );
}

/** Adds the terms of a wall of the point's own triangle, after multiplying all weights by its D, which is 0 on the wall. */
function addWall(weights: Jet, size: i32, edge: Edge, scale: Jet, isLaplace: bool): void {
  const a = edge.a,
    b = edge.b,
    d = scratchJets(1).set(cross(a, b), sub(a.y, b.y), sub(b.x, a.x));
  for (let i = 0; i < size; i++) weights.at(i).setProduct(weights.at(i), d);
  const atA = wallTerm(a, b, isLaplace),
    atB = wallTerm(b, a, isLaplace);
  weights.at(a.index).addScaled(splat(1), atA.setProduct(atA, scale));
  weights.at(b.index).addScaled(splat(1), atB.setProduct(atB, scale));
  scale.setProduct(scale, d);
}

/** Divides the weights by their sum. */
function normalise(weights: Jet, size: i32, withHessians: bool): void {
  const sum = scratchJets(1).clear();
  for (let i = 0; i < size; i++) sum.addScaled(splat(1), weights.at(i));
  const perSum = inverse(sum.value);
  for (let i = 0; i < size; i++) {
    const w = weights.at(i),
      value = mul(w.value, perSum);
    const x = mul(subMul(w.x, value, sum.x), perSum),
      y = mul(subMul(w.y, value, sum.y), perSum);
    if (!withHessians) {
      w.set(value, x, y);
      continue;
    }
    w.xx = mul(sub(w.xx, dot2(value, add(x, x), sum.xx, sum.x)), perSum);
    w.yy = mul(sub(w.yy, dot2(value, add(y, y), sum.yy, sum.y)), perSum);
    w.xy = mul(sub(subMul(w.xy, value, sum.xy), dot2(x, y, sum.y, sum.x)), perSum);
    w.value = value;
    w.x = x;
    w.y = y;
  }
}

/** The coordinates of two points in the cavity's first triangle or on its edges, one jet per neighbour. */
export function naturalCoordinates(cavity: Cavity, isLaplace: bool, withHessians: bool, phi: Jet): void {
  const mark = scratchMark(),
    size = cavity.size;
  for (let i = 0; i < size; i++) phi.at(i).setConstant(isLaplace ? splat(0) : cavity.neighbour(i).area);
  for (let k = 0; k < cavity.rimSize; k++) {
    const edge = cavity.rimEdge(k),
      a = edge.a,
      b = edge.b;
    if (edge.twin < 0 && max(a.index, b.index) < 3) continue;
    const perD = v128.and(edge.lanes, inverse(cross(a, b))),
      turn = v128.and(edge.lanes, splat(1));
    addEnd(phi.at(a.index), a, b, turn, perD, isLaplace, withHessians);
    addEnd(phi.at(b.index), b, a, neg(turn), perD, isLaplace, withHessians);
  }
  const scale = scratchJets(1).setConstant(splat(1));
  for (let k = 0; k < 3; k++) if (cavity.edge(k).twin < 0) addWall(phi, size, cavity.edge(k), scale, isLaplace);
  normalise(phi, size, withHessians);
  releaseScratch(mark);
}

// Sibson values alone: the search of cavity.ts and the areas of coordinates.ts in one pass, which stores no neighbours.
import { Doubles } from "../dense/arrays";
import { add, addMul, below, both, cross2, div, dot2, mul, splat, sub } from "../dense/simd";
import { Corner, nextCorner, previousCorner, Triangulation } from "./triangulation";

/** A larger cavity is left to the general search. */
export const MAX_STEPS = 256;

/** An edge that is yet to be tried, on a stack: its ends, its twin, and the points whose search has come to it. */
@unmanaged
export class Pending {
  lanes: v128;
  a: i32;
  b: i32;
  twin: i32;

  @inline step(count: i32): Pending {
    return changetype<Pending>(changetype<usize>(this) + 32 * count);
  }
  @inline push(from: Corner, b: i32, lanes: v128): Pending {
    this.lanes = lanes;
    this.a = from.node;
    this.b = b;
    this.twin = from.twin;
    return this.step(1);
  }
}

/** Whether a triangle's circumcircle holds both points. @inline */
export function holdsBoth(mesh: Triangulation, triangle: i32, x: v128, y: v128): bool {
  const a = mesh.pointAt(4 * triangle),
    b = mesh.pointAt(4 * triangle + 1),
    c = mesh.pointAt(4 * triangle + 2);
  const ax = sub(a.twice0, x),
    ay = sub(a.twice1, y),
    bx = sub(b.twice0, x),
    by = sub(b.twice1, y),
    cx = sub(c.twice0, x),
    cy = sub(c.twice1, y);
  const own = mul(dot2(ax, ay, ax, ay), cross2(bx, by, cx, cy));
  const others = dot2(dot2(bx, by, bx, by), dot2(cx, cy, cx, cy), cross2(cx, cy, ax, ay), cross2(ax, ay, bx, by));
  return both(below(mul(splat(1e-5), f64x2.abs(own)), add(own, others)));
}

/**
 * One field at two points that the triangle's circumcircle holds. A point on a node or a wall, beyond a wall, or too
 * near a circle to tell, gets NaN: a mask of ones is one. The stack has room for MAX_STEPS + 2 edges.
 * @inline
 */
export function sibsonValues(
  mesh: Triangulation,
  triangle: i32,
  x: v128,
  y: v128,
  values: Doubles,
  fields: i32,
  stack: Pending,
): v128 {
  const p = mesh.corner(4 * triangle),
    q = mesh.corner(4 * triangle + 1),
    r = mesh.corner(4 * triangle + 2),
    points = mesh.coordinates;
  let area = splat(p.kite + q.kite + r.kite);
  let sum = splat(
    p.kite * values[p.node * fields] + q.kite * values[q.node * fields] + r.kite * values[r.node * fields],
  );
  let lanes = f64x2.eq(x, x),
    nodeA = r.node,
    nodeB = p.node,
    twin = r.twin;
  let top = stack.push(p, q.node, lanes).push(q, r.node, lanes),
    steps = 0;
  while (steps < MAX_STEPS) {
    const a = points.from(2 * nodeA),
      b = points.from(2 * nodeB);
    const ax = sub(a.twice0, x),
      ay = sub(a.twice1, y),
      bx = sub(b.twice0, x),
      by = sub(b.twice1, y);
    const aa = dot2(ax, ay, ax, ay),
      bb = dot2(bx, by, bx, by),
      ab = dot2(ax, ay, bx, by),
      d = cross2(ax, ay, bx, by);
    let inside = v128.xor(lanes, lanes);
    const beyond = mesh.corner(previousCorner(twin));
    if (twin >= 0) {
      const c = points.from(2 * beyond.node),
        cx = sub(c.twice0, x),
        cy = sub(c.twice1, y);
      const own = mul(dot2(cx, cy, cx, cy), d),
        others = dot2(aa, bb, cross2(cx, cy, bx, by), cross2(ax, ay, cx, cy));
      inside = v128.and(lanes, below(own, others));
      area = v128.or(area, below(f64x2.abs(sub(others, own)), mul(splat(1e-5), f64x2.abs(own))));
    }
    const stopped = v128.andnot(lanes, inside),
      alongA = sub(aa, ab),
      alongB = sub(bb, ab),
      far = mul(add(alongA, alongB), ab);
    const lostA = addMul(far, aa, alongB),
      lostB = addMul(far, bb, alongA);
    const valueA = values.twice(nodeA * fields),
      valueB = values.twice(nodeB * fields);
    const perD = v128.and(stopped, v128.or(div(splat(1), d), f64x2.le(d, splat(0))));
    area = sub(area, mul(perD, add(lostA, lostB)));
    sum = sub(sum, mul(perD, dot2(lostA, lostB, valueA, valueB)));
    if (v128.any_true(inside)) {
      const atA = mesh.corner(nextCorner(twin)),
        kiteA = splat(atA.kite),
        kiteB = splat(mesh.corner(twin).kite),
        kiteC = splat(beyond.kite);
      area = add(area, v128.and(inside, add(add(kiteA, kiteB), kiteC)));
      sum = add(
        sum,
        v128.and(inside, addMul(dot2(kiteA, kiteB, valueA, valueB), kiteC, values.twice(beyond.node * fields))),
      );
      top = top.push(beyond, nodeB, inside);
      nodeB = beyond.node;
      twin = atA.twin;
      lanes = inside;
      steps++;
    } else {
      if (top == stack) break;
      top = top.step(-1);
      lanes = top.lanes;
      nodeA = top.a;
      nodeB = top.b;
      twin = top.twin;
    }
  }
  return steps < MAX_STEPS ? div(sum, area) : splat(NaN);
}

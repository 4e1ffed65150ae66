import { Doubles } from "../dense/arrays";
import { scratchBytes } from "../dense/scratch";
import { dot2, inverse, pairOf, root, sub } from "../dense/simd";
import { Polygon } from "../geometry/polygon";

/** For a pair of points: the vector s to one vertex, and what a family derives for the edge that starts there. */
@unmanaged
export class Spoke {
  x: v128;
  y: v128;
  length: v128;
  perLength: v128;
  /** A quantity of the edge, and its gradient. */
  edge: v128;
  edgeX: v128;
  edgeY: v128;

  @inline at(a: i32): Spoke {
    return changetype<Spoke>(changetype<usize>(this) + <usize>a * offsetof<Spoke>());
  }
}

/** Room for the spokes of a polygon, and a copy of the first after the last. */
export function spokesFor(polygon: Polygon): Spoke {
  return changetype<Spoke>(scratchBytes(<u64>(polygon.size + 1) * offsetof<Spoke>()));
}

/** @inline */
export function measureSpokes(spokes: Spoke, polygon: Polygon, x: v128, y: v128): void {
  for (let a = 0; a < polygon.size; a++) {
    const s = spokes.at(a);
    s.x = sub(polygon.x.twice(a), x);
    s.y = sub(polygon.y.twice(a), y);
    s.length = root(dot2(s.x, s.y, s.x, s.y));
    s.perLength = inverse(s.length);
  }
  const last = spokes.at(polygon.size);
  last.x = spokes.x;
  last.y = spokes.y;
  last.length = spokes.length;
  last.perLength = spokes.perLength;
}

/** From a recipe's radial function, the value (entry 0) or slope (1) for vertex a at a pair of the `count` points. @inline */
export function radialPair(radial: Doubles, n: i32, q: i32, count: i32, a: i32, entry: i32): v128 {
  return pairOf(radial[2 * (q * n + a) + entry], radial[2 * (min(q + 1, count - 1) * n + a) + entry]);
}

// Lagrange functions on the reference triangle and the unit square, and their images.
import { Doubles, Ints } from "../dense/arrays";
import { scratch, scratchInts } from "../dense/scratch";
import { add, addMul, dot2, mul, neg, splat, sub } from "../dense/simd";
import { Table } from "../table/table";

export function triangleNodeCount(order: i32): i32 {
  return ((order + 1) * (order + 2)) / 2;
}

/** Each node's barycentric coordinates times the order: the vertices, each edge from its start, then the inside. */
export function triangleNodes(order: i32): Ints {
  const length = 3 * triangleNodeCount(order),
    nodes = scratchInts(length);
  nodes.fill(length, 0);
  let node = nodes;
  for (let a = 0; a < 3; a++, node = node.from(3)) node[a] = order;
  for (let a = 0; a < 3; a++) {
    for (let k = 1; k < order; k++, node = node.from(3)) {
      node[a] = order - k;
      node[(a + 1) % 3] = k;
    }
  }
  for (let i = 1; i < order; i++) {
    for (let j = 1; i + j < order; j++, node = node.from(3)) {
      node[0] = order - i - j;
      node[1] = i;
      node[2] = j;
    }
  }
  return nodes;
}

/** Silvester's factors L_m(λ) = Π_{s<m} (order λ − s) / (s + 1) at a pair of points, as [m][value, slope]. */
function setFactors(factors: Doubles, order: i32, lambda: v128): void {
  let value = splat(1),
    slope = splat(0);
  for (let m = 0; m <= order; m++) {
    factors.setPair(4 * m, value);
    factors.setPair(4 * m + 2, slope);
    const share = splat(1 / <f64>(m + 1)),
      factor = mul(share, sub(mul(splat(<f64>order), lambda), splat(<f64>m)));
    slope = dot2(slope, value, factor, mul(share, splat(<f64>order)));
    value = mul(value, factor);
  }
}

/** Fills a table whose points are on the triangle (0, 0), (1, 0), (0, 1). */
export function lagrangeTriangle(order: i32, table: Table): void {
  const nodes = triangleNodes(order),
    length = 4 * (order + 1),
    factors = scratch(3 * length);
  for (let q = 0; q < table.stride; q += 2) {
    const u = table.coordinate(0).pair(q),
      v = table.coordinate(1).pair(q);
    setFactors(factors, order, sub(splat(1), add(u, v)));
    setFactors(factors.from(length), order, u);
    setFactors(factors.from(2 * length), order, v);
    for (let a = 0, node = nodes; a < table.size; a++, node = node.from(3)) {
      const f = factors.from(4 * node[0]),
        g = factors.from(length + 4 * node[1]),
        h = factors.from(2 * length + 4 * node[2]);
      const gh = mul(g.pair0, h.pair0),
        falling = neg(mul(f.pair1, gh));
      table.value(a).setPair(q, mul(f.pair0, gh));
      table.gradient(a, 0).setPair(q, addMul(falling, f.pair0, mul(g.pair1, h.pair0)));
      table.gradient(a, 1).setPair(q, addMul(falling, f.pair0, mul(g.pair0, h.pair1)));
    }
  }
}

/** Fills a table whose points are on the unit square, counter-clockwise from the origin. */
export function lagrangeSquare(table: Table): void {
  for (let a = 0; a < 4; a++) {
    const isRight = a == 1 || a == 2,
      isTop = a >= 2;
    for (let q = 0; q < table.stride; q++) {
      const u = table.coordinate(0)[q],
        v = table.coordinate(1)[q];
      const across = isRight ? u : 1 - u,
        up = isTop ? v : 1 - v;
      table.value(a)[q] = across * up;
      table.gradient(a, 0)[q] = isRight ? up : -up;
      table.gradient(a, 1)[q] = isTop ? across : -across;
    }
  }
}

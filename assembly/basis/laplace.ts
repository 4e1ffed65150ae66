// The Laplace functions of a regular polygon, mapped isoparametrically (Sukumar and Tabarraei 2004).
import { Doubles } from "../dense/arrays";
import { scratchRecord } from "../dense/records";
import { scratch } from "../dense/scratch";
import { add, addMul, below, both, cross2, div, dot2, mul, splat, sub, where } from "../dense/simd";
import { Polygon } from "../geometry/polygon";
import { scratchTable } from "../table/scratch-table";
import { Table } from "../table/table";
import { pushForward } from "./mapping";
import { normalise } from "./normalise";

const MAX_STEPS = 200;

/** The regular polygon with an inscribed circle of radius 1. Edge a is the line n · ξ = 1, and starts at vertex a. */
@unmanaged
export class Regular {
  size: i32;
  /** [edge][axis] */
  normals: Doubles;
  /** For a pair of points, a product of distances and its gradient for each vertex. */
  private products: Doubles;

  static of(size: i32): Regular {
    const regular = scratchRecord<Regular>();
    regular.size = size;
    regular.normals = scratch(2 * size);
    regular.products = scratch(6 * size);
    for (let a = 0; a < size; a++) {
      regular.normals[2 * a] = Math.cos((Math.PI * <f64>(2 * a + 1)) / <f64>size);
      regular.normals[2 * a + 1] = Math.sin((Math.PI * <f64>(2 * a + 1)) / <f64>size);
    }
    return regular;
  }

  vertex(a: i32, axis: i32): f64 {
    const before = this.normals.from(2 * ((a + this.size - 1) % this.size)),
      after = this.normals.from(2 * (a % this.size));
    return (before[axis] + after[axis]) / (1 + before[0] * after[0] + before[1] * after[1]);
  }

  @inline along(a: i32, u: v128, v: v128): v128 {
    return dot2(this.normals.twice(2 * a), this.normals.twice(2 * a + 1), u, v);
  }

  /**
   * Fills a pair of a table's points. Here Laplace's functions are Wachspress's: a vertex's weight is the product of
   * the distances h to all edges but its own two, a form that holds on the boundary too.
   */
  evaluate(table: Table, q: i32): void {
    const n = this.size,
      u = table.coordinate(0).pair(q),
      v = table.coordinate(1).pair(q);
    let p = splat(1),
      pu = splat(0),
      pv = pu;
    // Backwards, the edges after each vertex's own; the last edge is vertex 0's, and joins the others below.
    for (let a = n - 2; a >= 0; a--) {
      const after = this.products.from(6 * a),
        h = sub(splat(1), this.along(a, u, v));
      after.setPair(0, p);
      after.setPair(2, pu);
      after.setPair(4, pv);
      pu = cross2(pu, p, this.normals.twice(2 * a), h);
      pv = cross2(pv, p, this.normals.twice(2 * a + 1), h);
      p = mul(p, h);
    }
    const last = this.products.from(6 * (n - 1));
    last.fill(6, 0);
    last.setPair(0, splat(1));
    let sum = splat(0),
      sumU = sum,
      sumV = sum;
    p = splat(1);
    pu = pv = splat(0);
    for (let a = 0; a < n; a++) {
      const after = this.products.from(6 * a);
      let w = mul(p, after.pair(0)),
        wu = dot2(p, pu, after.pair(2), after.pair(0)),
        wv = dot2(p, pv, after.pair(4), after.pair(0));
      if (a > 0 && a < n - 1) {
        const h = sub(splat(1), this.along(n - 1, u, v));
        wu = cross2(wu, w, this.normals.twice(2 * n - 2), h);
        wv = cross2(wv, w, this.normals.twice(2 * n - 1), h);
        w = mul(w, h);
      }
      table.value(a).setPair(q, w);
      table.gradient(a, 0).setPair(q, wu);
      table.gradient(a, 1).setPair(q, wv);
      sum = add(sum, w);
      sumU = add(sumU, wu);
      sumV = add(sumV, wv);
      if (a == 0) continue;
      const h = sub(splat(1), this.along(a - 1, u, v));
      pu = cross2(pu, p, this.normals.twice(2 * a - 2), h);
      pv = cross2(pv, p, this.normals.twice(2 * a - 1), h);
      p = mul(p, h);
    }
    normalise(table, n, q, sum, sumU, sumV);
  }

  /** The share of a step that is taken: all if it ends inside, and else most of the way to the boundary. */
  shareInside(u: v128, v: v128, du: v128, dv: v128): v128 {
    let share = splat(1);
    for (let a = 0; a < this.size; a++) {
      const room = f64x2.pmax(sub(splat(1 + 1e-14), this.along(a, u, v)), splat(0)),
        approach = this.along(a, du, dv);
      share = where(below(room, approach), f64x2.pmin(share, div(mul(splat(0.8), room), approach)), share);
    }
    return share;
  }
}

/** x = Σ φ x_a and its derivatives at a pair of reference points. */
@unmanaged
export class Image {
  x: v128;
  y: v128;
  xu: v128;
  yu: v128;
  xv: v128;
  yv: v128;

  @inline set(polygon: Polygon, reference: Table, q: i32): void {
    const stride = reference.stride;
    let x = splat(0),
      y = x,
      xu = x,
      yu = x,
      xv = x,
      yv = x;
    let value = reference.values.from(q),
      gradient = reference.gradients.from(q);
    for (let a = 0; a < polygon.size; a++, value = value.from(stride), gradient = gradient.from(2 * stride)) {
      const cornerX = polygon.x.twice(a),
        cornerY = polygon.y.twice(a);
      x = addMul(x, value.pair(0), cornerX);
      y = addMul(y, value.pair(0), cornerY);
      xu = addMul(xu, gradient.pair(0), cornerX);
      yu = addMul(yu, gradient.pair(0), cornerY);
      xv = addMul(xv, gradient.pair(stride), cornerX);
      yv = addMul(yv, gradient.pair(stride), cornerY);
    }
    this.x = x;
    this.y = y;
    this.xu = xu;
    this.yu = yu;
    this.xv = xv;
    this.yv = yv;
  }
}

/** Moves a pair of reference points to the preimages of (x, y), by Newton's method from the centre. */
function invert(
  regular: Regular,
  polygon: Polygon,
  reference: Table,
  q: i32,
  image: Image,
  x: v128,
  y: v128,
  tolerance: v128,
): bool {
  let u = splat(0),
    v = u;
  for (let step = 0; step < MAX_STEPS; step++) {
    reference.coordinate(0).setPair(q, u);
    reference.coordinate(1).setPair(q, v);
    regular.evaluate(reference, q);
    image.set(polygon, reference, q);
    const dx = sub(x, image.x),
      dy = sub(y, image.y),
      isDone = below(add(f64x2.abs(dx), f64x2.abs(dy)), tolerance);
    if (both(isDone)) return true;
    const determinant = cross2(image.xu, image.yu, image.xv, image.yv);
    const du = div(cross2(dx, dy, image.xv, image.yv), determinant),
      dv = div(cross2(image.xu, image.yu, dx, dy), determinant);
    const share = regular.shareInside(u, v, du, dv);
    u = where(isDone, u, addMul(u, share, du));
    v = where(isDone, v, addMul(v, share, dv));
  }
  return false;
}

/** The mapped functions in a convex polygon, which may have straight angles. False if the map cannot be inverted. */
export function laplace(polygon: Polygon, table: Table): bool {
  const n = polygon.size,
    regular = Regular.of(n),
    reference = scratchTable(n, table.count),
    image = scratchRecord<Image>();
  let extent: f64 = 0;
  for (let a = 0; a < n; a++) extent += abs(polygon.x[a]) + abs(polygon.y[a]);
  const tolerance = splat(8e-16 * extent);
  for (let q = 0; q < table.stride; q += 2) {
    if (
      !invert(
        regular,
        polygon,
        reference,
        q,
        image,
        table.coordinate(0).pair(q),
        table.coordinate(1).pair(q),
        tolerance,
      )
    )
      return false;
    pushForward(table, reference, n, q, image.xu, image.yu, image.xv, image.yv);
  }
  return true;
}

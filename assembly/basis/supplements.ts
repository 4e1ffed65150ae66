// The functions R of Arbogast and Wang (2023): for edges i and j of a strictly convex polygon that do not meet,
// R is −1 on edge i and 1 on edge j.
import { Doubles, none } from "../dense/arrays";
import { addScaled } from "../dense/products";
import { scratchRecord } from "../dense/records";
import { scratch } from "../dense/scratch";
import { add, cross2, inverse, mul, sub } from "../dense/simd";
import { Fan, fanOf } from "../geometry/fan";
import { lengthOf, Polygon } from "../geometry/polygon";
import { Table } from "../table/table";
import { jetAt, scratchJets, setLinear } from "./jets";

/** In the order of SUPPLEMENTS in src/elements/supplements.ts. The paper calls them R, V, C, M and T. */
export const enum Supplement {
  Rational,
  VertexFan,
  CentroidFan,
  Midpoint,
  Trisection,
}

/** c + a x + b y */
@unmanaged
export class Line {
  c: f64;
  a: f64;
  b: f64;

  @inline at(x: f64, y: f64): f64 {
    return this.c + this.a * x + this.b * y;
  }

  /** Becomes the distance to the left of the line from one vertex to another. */
  through(polygon: Polygon, from: i32, to: i32): void {
    const dx = polygon.x[to] - polygon.x[from],
      dy = polygon.y[to] - polygon.y[from],
      length = lengthOf(dx, dy);
    this.a = -dy / length;
    this.b = dx / length;
    this.c = -this.a * polygon.x[from] - this.b * polygon.y[from];
  }
}

@unmanaged
export class Supplements {
  polygon: Polygon;
  kind: Supplement;
  /** Ramps are in H^smoothness. */
  smoothness: i32;
  lines: Doubles;
  /** For ramps, the distance from each edge at which its ramp ends. */
  widths: Doubles;
  /** For the two fans, and for quadrature of the rational functions. */
  fan: Fan;

  @inline get hasRamps(): bool {
    return this.kind >= Supplement.Midpoint;
  }
  /** λ, the distance from edge a. */
  @inline distance(a: i32): Line {
    return changetype<Line>(this.lines.from(3 * a));
  }

  /** For each edge, a jet E that is 1 on it and 0 on the edges that it does not meet. Absent for rational supplements. */
  indicators(table: Table): Doubles {
    if (this.kind == Supplement.Rational) return none<Doubles>();
    const jets = scratchJets(table, this.polygon.size);
    jets.fill(3 * this.polygon.size * table.stride, 0);
    if (this.hasRamps) for (let a = 0; a < this.polygon.size; a++) this.setRamp(table, jetAt(table, jets, a), a);
    else for (let q = 0; q < table.stride; q++) this.addHats(table, jets, q);
    return jets;
  }

  /** R = E(j) − E(i), or (λi − λj) / (λi + λj), which ramps use too between parallel edges, where it is linear. */
  setSwitch(table: Table, jet: Doubles, i: i32, j: i32, indicators: Doubles): void {
    const stride = table.stride,
      p = this.distance(i),
      r = this.distance(j);
    if (indicators.exists && !(this.hasRamps && abs(p.a + r.a) + abs(p.b + r.b) < 1e-12)) {
      jet.copy(jetAt(table, indicators, j), 3 * stride);
      addScaled(jet, -1, jetAt(table, indicators, i), 3 * stride);
      return;
    }
    const other = scratchJets(table, 1);
    setLinear(table, jet, p.c, p.a, p.b);
    setLinear(table, other, r.c, r.a, r.b);
    for (let q = 0; q < stride; q += 2) {
      const f = jet.pair(q),
        g = other.pair(q),
        perSum = inverse(add(f, g)),
        factor = mul(add(perSum, perSum), perSum);
      jet.setPair(q, mul(sub(f, g), perSum));
      for (let k = stride + q; k < 3 * stride; k += stride)
        jet.setPair(k, mul(factor, cross2(g, f, other.pair(k), jet.pair(k))));
    }
  }

  /** max(0, 1 − λ / width)^smoothness */
  private setRamp(table: Table, jet: Doubles, a: i32): void {
    const line = this.distance(a),
      perWidth = 1 / this.widths[a],
      stride = table.stride;
    for (let q = 0; q < stride; q++) {
      const height = 1 - perWidth * line.at(table.points[q], table.points[stride + q]);
      if (height <= 0) continue;
      let power: f64 = 1;
      for (let k = 1; k < this.smoothness; k++) power *= height;
      const slope = -(<f64>this.smoothness) * power * perWidth;
      jet[q] = power * height;
      jet[stride + q] = slope * line.a;
      jet[2 * stride + q] = slope * line.b;
    }
  }

  /** E is the sum of the fan's hat functions at the ends of its edge. */
  private addHats(table: Table, jets: Doubles, q: i32): void {
    const x = table.coordinate(0)[q],
      y = table.coordinate(1)[q],
      fan = this.fan;
    const a = fan.locate(x, y),
      u = fan.u(a, x, y),
      v = fan.v(a, x, y),
      slopes = fan.slopesOf(a);
    this.addHat(table, jets.from(q), a, u, slopes[0], slopes[1]);
    this.addHat(table, jets.from(q), this.polygon.next(a), v, slopes[2], slopes[3]);
    if (this.kind == Supplement.VertexFan)
      this.addHat(table, jets.from(q), 0, 1 - u - v, -slopes[0] - slopes[2], -slopes[1] - slopes[3]);
  }

  private addHat(table: Table, jets: Doubles, vertex: i32, value: f64, slopeX: f64, slopeY: f64): void {
    for (let side = 0; side < 2; side++) {
      const jet = jetAt(table, jets, vertex < side ? this.polygon.size - 1 : vertex - side);
      jet[0] += value;
      jet[table.stride] += slopeX;
      jet[2 * table.stride] += slopeY;
    }
  }
}

/** A third of the way to the nearer of the next vertices; or half of the least such distance of all edges. */
function rampWidths(supplements: Supplements): Doubles {
  const polygon = supplements.polygon,
    n = polygon.size,
    x = polygon.x,
    y = polygon.y,
    widths = scratch(n);
  let least: f64 = Infinity;
  for (let a = 0; a < n; a++) {
    const line = supplements.distance(a),
      after = polygon.next(a) + 1;
    const nearer = min(line.at(x[a - 1], y[a - 1]), line.at(x[after], y[after]));
    widths[a] = nearer / 3;
    least = min(least, nearer);
  }
  if (supplements.kind == Supplement.Midpoint) widths.fill(n, least / 2);
  return widths;
}

/** A triangle has no supplements, and is its own partition. */
export function supplementsOf(polygon: Polygon, kind: Supplement, smoothness: i32): Supplements {
  const supplements = scratchRecord<Supplements>(),
    n = polygon.size;
  supplements.polygon = polygon;
  supplements.kind = n == 3 ? Supplement.VertexFan : kind;
  supplements.smoothness = smoothness;
  supplements.lines = scratch(3 * n);
  for (let a = 0; a < n; a++) supplements.distance(a).through(polygon, a, a + 1);
  if (supplements.hasRamps) supplements.widths = rampWidths(supplements);
  else if (supplements.kind == Supplement.VertexFan)
    supplements.fan = fanOf(polygon, polygon.x[0], polygon.y[0], 1, n - 1);
  else supplements.fan = fanOf(polygon, 0, 0, 0, n);
  return supplements;
}

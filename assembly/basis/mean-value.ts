import { add, addMul, below, cross2, div, dot2, mul, splat, sub, where } from "../dense/simd";
import { Polygon } from "../geometry/polygon";
import { Table } from "../table/table";
import { normalise } from "./normalise";
import { measureSpokes, Spoke, spokesFor } from "./spokes";

/** t = tan(α/2) for the signed angle from s to r, in the form that does not cancel, and ∇t = (1 + t²) ∇α / 2. @inline */
function halfAngleTangent(s: Spoke, r: Spoke): void {
  const sine = cross2(s.x, s.y, r.x, r.y),
    cosine = dot2(s.x, s.y, r.x, r.y),
    lengths = mul(s.length, r.length);
  const obtuse = below(cosine, splat(0));
  const t = div(where(obtuse, sub(lengths, cosine), sine), where(obtuse, sine, add(lengths, cosine)));
  const slope = addMul(splat(0.5), splat(0.5), mul(t, t));
  const perS = mul(s.perLength, s.perLength),
    perR = mul(r.perLength, r.perLength);
  s.edge = t;
  s.edgeX = mul(slope, sub(mul(r.y, perR), mul(s.y, perS)));
  s.edgeY = mul(slope, sub(mul(s.x, perS), mul(r.x, perR)));
}

/** Mean value coordinates inside any simple polygon (Floater 2003): w = (t before + t after) / |s|. */
export function meanValue(polygon: Polygon, table: Table): void {
  const n = polygon.size,
    stride = table.stride,
    spokes = spokesFor(polygon);
  for (let q = 0; q < stride; q += 2) {
    measureSpokes(spokes, polygon, table.points.pair(q), table.points.pair(stride + q));
    for (let a = 0; a < n; a++) halfAngleTangent(spokes.at(a), spokes.at(a + 1));
    let sum = splat(0),
      sumX = sum,
      sumY = sum,
      before = spokes.at(n - 1);
    let value = table.values.from(q),
      gradient = table.gradients.from(q);
    for (let a = 0; a < n; a++, value = value.from(stride), gradient = gradient.from(2 * stride)) {
      const s = spokes.at(a),
        w = mul(add(before.edge, s.edge), s.perLength),
        radial = mul(w, s.perLength);
      const wx = mul(addMul(add(before.edgeX, s.edgeX), radial, s.x), s.perLength);
      const wy = mul(addMul(add(before.edgeY, s.edgeY), radial, s.y), s.perLength);
      value.setPair(0, w);
      gradient.setPair(0, wx);
      gradient.setPair(stride, wy);
      sum = add(sum, w);
      sumX = add(sumX, wx);
      sumY = add(sumY, wy);
      before = s;
    }
    normalise(table, n, q, sum, sumX, sumY);
  }
}

// Functions carried from a reference shape by a map x(u, v).
import { cross2, inverse, mul } from "../dense/simd";
import { Table } from "../table/table";

/** At a pair of points, copies the values and sets ∇φ = J⁻ᵀ ∇̂φ, given ∂x/∂u, ∂y/∂u, ∂x/∂v and ∂y/∂v. Returns det J. @inline */
export function pushForward(
  table: Table,
  reference: Table,
  n: i32,
  q: i32,
  xu: v128,
  yu: v128,
  xv: v128,
  yv: v128,
): v128 {
  const determinant = cross2(xu, yu, xv, yv),
    scale = inverse(determinant),
    stride = table.stride;
  const ux = mul(yv, scale),
    uy = mul(xv, scale),
    vx = mul(yu, scale),
    vy = mul(xu, scale);
  const values = table.values.from(q),
    referenceValues = reference.values.from(q);
  let to = table.gradients.from(q),
    from = reference.gradients.from(q);
  for (let a = 0; a < n; a++, to = to.from(2 * stride), from = from.from(2 * stride)) {
    const du = from.pair(0),
      dv = from.pair(stride);
    values.setPair(a * stride, referenceValues.pair(a * stride));
    to.setPair(0, cross2(du, dv, vx, ux));
    to.setPair(stride, cross2(dv, du, uy, vy));
  }
  return determinant;
}

// The step between a linear element and a form that makes the patch test exact under any quadrature.
import { Doubles } from "../dense/arrays";
import { scratchZeros } from "../dense/scratch";
import { add, addMul, dot2, first, firsts, second, seconds, splat, subMul } from "../dense/simd";
import { Batch } from "./batch";
import { Table } from "./table";

export const enum Integration {
  Plain,
  Corrected,
  Projected,
}

/**
 * `means` holds the exact mean gradient ḡ of each function, [function][axis]; the rule finds ḡ − e instead.
 * Correction adds e to the gradient at every point. Projection (Talischi and Paulino 2014) integrates ḡ exactly and
 * the rest by the rule, which comes to the corrected stiffness plus measure · e eᵀ.
 */
export function makeConsistent(
  batch: Batch,
  table: Table,
  means: Doubles,
  measure: f64,
  integration: Integration,
): void {
  if (integration == Integration.Plain) return;
  const n = table.size,
    d = table.dimension,
    stride = table.stride,
    weights = table.weights;
  // [axis][function], with a zero z in the plane.
  const defects = scratchZeros(3 * n + 1),
    perMeasure = splat(1 / measure);
  for (let a = 0; a < n; a++) {
    // Two rows at a time; in space, y is taken a second time with z, and by then has no defect left.
    for (let k = 0; k + 1 < d; k++) {
      const u = table.gradient(a, k),
        v = u.from(stride);
      let integralU = splat(0),
        integralV = integralU;
      for (let q = 0; q < stride; q += 2) {
        integralU = addMul(integralU, weights.pair(q), u.pair(q));
        integralV = addMul(integralV, weights.pair(q), v.pair(q));
      }
      const defect = subMul(
        means.pair(a * d + k),
        perMeasure,
        add(firsts(integralU, integralV), seconds(integralU, integralV)),
      );
      const defectU = firsts(defect, defect),
        defectV = seconds(defect, defect);
      for (let q = 0; q < stride; q += 2) {
        u.addPair(q, defectU);
        v.addPair(q, defectV);
      }
      defects[k * n + a] += first(defect);
      defects[(k + 1) * n + a] = second(defect);
    }
  }
  if (integration == Integration.Corrected) return;
  const remainder = batch.take(n * n + 1),
    ex = defects,
    ey = ex.from(n),
    ez = ey.from(n);
  for (let a = 0; a < n; a++) {
    const x = splat(measure * ex[a]),
      y = splat(measure * ey[a]),
      z = splat(measure * ez[a]),
      row = remainder.from(a * n);
    // An odd row spills into the next, before that is written.
    for (let b = 0; b < n; b += 2) row.setPair(b, addMul(dot2(x, y, ex.pair(b), ey.pair(b)), z, ez.pair(b)));
  }
  table.stabilisation = remainder;
}

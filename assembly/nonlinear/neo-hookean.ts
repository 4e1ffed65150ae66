// W = μ/2 (I₁ − 3) − μ ln J + λ/2 (ln J)²
import { scratch } from "../dense/scratch";
import { add, addMul, mul, splat, subMul } from "../dense/simd";
import { addIsotropic, addRow, contract, Points } from "./points";

/** With b = F Fᵀ: τ = μ (b − I) + λ ln J I, and a_ijkl = λ δᵢⱼ δₖₗ + (μ − λ ln J) δᵢₗ δⱼₖ + μ δᵢₖ bⱼₗ. */
export function neoHookean(points: Points): void {
  const d = points.dimension,
    s = points.stride,
    h = points.gradient,
    mu = points.mu,
    lambda = points.lambda;
  const row = scratch(s);
  for (let j = 0; j < 3; j++) {
    for (let l = 0; l < 3; l++) {
      if (j != l && max(j, l) >= d) continue;
      const delta = splat(j == l ? 1 : 0),
        stress = points.entry(points.stress, j, l),
        bulk = points.entry(points.bulk, j, l);
      const hjl = points.entry(h, j, l),
        hlj = points.entry(h, l, j);
      contract(row, points.entry(h, j, 0), points.entry(h, l, 0), 3, s);
      for (let q = 0; q < s; q += 2) {
        const shear = mul(mu.pair(q), add(add(hjl.pair(q), hlj.pair(q)), row.pair(q))),
          volumetric = mul(delta, lambda.pair(q));
        stress.setPair(q, addMul(shear, volumetric, points.logStrained.pair(q)));
        row.setPair(q, addMul(shear, delta, mu.pair(q)));
        bulk.setPair(q, addMul(volumetric, splat(2.0 / 3), row.pair(q)));
      }
      for (let i = 0; i < d && j < d; i++) addRow(points.tangent(i, j, i, l), row, s);
    }
  }
  for (let q = 0; q < s; q += 2) row.setPair(q, subMul(mu.pair(q), lambda.pair(q), points.logStrained.pair(q)));
  addIsotropic(points, lambda, row);
}

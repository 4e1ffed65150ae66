// The conductivity as a metric. With K = L Lᵀ, the rows √w L⁻¹ ψ and √w Lᵀ ∇v turn ∫ K⁻¹ ψ · ψ′, ∫ ψ · ∇v and
// ∫ K ∇v · ∇v′ into plain products of rows.
import { Doubles } from "../dense/arrays";
import { scratch, scratchZeros } from "../dense/scratch";
import { addMul, div, mul, neg, root, splat, subMul } from "../dense/simd";
import { Batch } from "../table/batch";
import { Table } from "../table/table";
import { CONDUCTIVITY } from "./diffusion";

/** √w at each point. */
export function rootWeights(table: Table): Doubles {
  const roots = scratch(table.stride);
  for (let q = 0; q < table.stride; q += 2) roots.setPair(q, root(f64x2.pmax(table.weights.pair(q), splat(0))));
  return roots;
}

/** L as [row][column][point]; for a scalar conductivity, its one row √k. */
export function conductivityRoot(batch: Batch, table: Table, isTensor: bool): Doubles {
  const d = isTensor ? table.dimension : 1,
    stride = table.stride,
    lower = scratchZeros(d * d * stride);
  for (let i = 0; i < d; i++) {
    for (let j = 0; j <= i; j++) {
      const entry = batch.field(CONDUCTIVITY + i * d + j),
        row = lower.from(i * d * stride),
        other = lower.from(j * d * stride);
      for (let q = 0; q < stride; q += 2) {
        let rest = entry.pair(table, q);
        for (let k = 0; k < j; k++) rest = subMul(rest, row.pair(k * stride + q), other.pair(k * stride + q));
        row.setPair(j * stride + q, i == j ? root(rest) : div(rest, other.pair(j * stride + q)));
      }
    }
  }
  return lower;
}

/** Writes √w L⁻¹ ψ for `count` vector functions. */
export function resist(out: Doubles, vectors: Doubles, count: i32, table: Table, lower: Doubles, isTensor: bool): void {
  const d = table.dimension,
    stride = table.stride,
    roots = rootWeights(table),
    factors = scratch(stride);
  for (let i = 0; i < d; i++) {
    const row = lower.from(isTensor ? i * d * stride : 0),
      diagonal = row.from(isTensor ? i * stride : 0);
    for (let q = 0; q < stride; q += 2) factors.setPair(q, div(roots.pair(q), diagonal.pair(q)));
    for (let a = 0; a < count; a++)
      setProduct(out.from((a * d + i) * stride), factors, vectors.from((a * d + i) * stride), stride);
    for (let j = 0; isTensor && j < i; j++) {
      for (let q = 0; q < stride; q += 2) factors.setPair(q, neg(div(row.pair(j * stride + q), diagonal.pair(q))));
      for (let a = 0; a < count; a++)
        addProduct(out.from((a * d + i) * stride), factors, out.from((a * d + j) * stride), stride);
    }
  }
}

/** Writes −√w Lᵀ g for `count` gradients: what `resist` makes of the flux −K g. */
export function conduct(
  out: Doubles,
  gradients: Doubles,
  count: i32,
  table: Table,
  lower: Doubles,
  isTensor: bool,
): void {
  const d = table.dimension,
    stride = table.stride,
    roots = rootWeights(table),
    factors = scratch(stride);
  for (let i = 0; i < d; i++) {
    for (let j = i, end = isTensor ? d : i + 1; j < end; j++) {
      const entry = lower.from(isTensor ? (j * d + i) * stride : 0);
      for (let q = 0; q < stride; q += 2) factors.setPair(q, neg(mul(roots.pair(q), entry.pair(q))));
      for (let a = 0; a < count; a++) {
        const to = out.from((a * d + i) * stride),
          from = gradients.from((a * d + j) * stride);
        if (j == i) setProduct(to, factors, from, stride);
        else addProduct(to, factors, from, stride);
      }
    }
  }
}

/** out = a b, point by point. @inline */
export function setProduct(out: Doubles, a: Doubles, b: Doubles, stride: i32): void {
  for (let q = 0; q < stride; q += 2) out.setPair(q, mul(a.pair(q), b.pair(q)));
}

/** out += a b, point by point. @inline */
export function addProduct(out: Doubles, a: Doubles, b: Doubles, stride: i32): void {
  for (let q = 0; q < stride; q += 2) out.setPair(q, addMul(out.pair(q), a.pair(q), b.pair(q)));
}

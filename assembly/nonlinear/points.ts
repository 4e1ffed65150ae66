// What passes between the form and a material. Everything is a row over a table's points; tensors are 3 × 3 such rows.
import { Doubles } from "../dense/arrays";
import { addMul, mul } from "../dense/simd";

/** The fields, in order: then d of the body force, and the 3 × 3 eigenstrain row by row. */
export const YOUNG = 0,
  POISSON = 1,
  YIELD_STRESS = 2,
  HARDENING_STRAIN = 3,
  HARDENING_EXPONENT = 4,
  BODY_FORCE = 5;

@unmanaged
export class Points {
  dimension: i32;
  stride: i32;
  mu: Doubles;
  lambda: Doubles;
  /** ln J, and the part of it that the eigenstrain leaves. */
  logVolume: Doubles;
  logStrained: Doubles;
  /** H = F − I, for the F that strains the material. Without the identity, tiny strains keep their digits. */
  gradient: Doubles;
  /** The material adds to these, which start at 0: Kirchhoff's stress τ, and ∂τ/∂ ln J at a fixed shape. */
  stress: Doubles;
  bulk: Doubles;
  /** The tangent a, for which δP Fᵀ = a : δF F⁻¹. It has the major symmetry, and only the mesh's axes. */
  moduli: Doubles;

  @inline entry(tensor: Doubles, i: i32, j: i32): Doubles {
    return tensor.from((3 * i + j) * this.stride);
  }
  @inline tangent(i: i32, j: i32, k: i32, l: i32): Doubles {
    const d = this.dimension;
    return this.moduli.from((((i * d + j) * d + k) * d + l) * this.stride);
  }
}

/** y += x @inline */
export function addRow(y: Doubles, x: Doubles, stride: i32): void {
  for (let q = 0; q < stride; q += 2) y.addPair(q, x.pair(q));
}

/** At each point, the dot product of two vectors of 2 or 3 rows. @inline */
export function contract(product: Doubles, a: Doubles, b: Doubles, rows: i32, stride: i32): void {
  const a1 = a.from(stride),
    b1 = b.from(stride),
    a2 = a1.from(stride),
    b2 = b1.from(stride);
  for (let q = 0; q < stride; q += 2) {
    const sum = addMul(mul(a.pair(q), b.pair(q)), a1.pair(q), b1.pair(q));
    product.setPair(q, rows == 2 ? sum : addMul(sum, a2.pair(q), b2.pair(q)));
  }
}

/** The same of one vector with each of several. Each product lies at the same offset as its vector. @inline */
export function contractEach(
  products: Doubles,
  a: Doubles,
  vectors: Doubles,
  count: i32,
  rows: i32,
  stride: i32,
): void {
  const length = rows * stride,
    second = vectors.from(stride),
    third = second.from(stride);
  for (let q = 0; q < stride; q += 2) {
    const x = a.pair(q),
      y = a.pair(stride + q),
      z = a.pair((rows - 1) * stride + q);
    for (let at = q; at < count * length; at += length) {
      const sum = addMul(mul(x, vectors.pair(at)), y, second.pair(at));
      products.setPair(at, rows == 2 ? sum : addMul(sum, z, third.pair(at)));
    }
  }
}

/** a_ijkl += volumetric δᵢⱼ δₖₗ + crossed δᵢₗ δⱼₖ */
export function addIsotropic(points: Points, volumetric: Doubles, crossed: Doubles): void {
  for (let i = 0; i < points.dimension; i++) {
    for (let k = 0; k < points.dimension; k++) {
      addRow(points.tangent(i, i, k, k), volumetric, points.stride);
      addRow(points.tangent(i, k, k, i), crossed, points.stride);
    }
  }
}

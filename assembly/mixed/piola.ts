// Points of a hexahedron, and polynomial vectors carried to them by the Piola map J v̂ / det J.
import { Doubles } from "../dense/arrays";
import { addScaled } from "../dense/products";
import { scratchRecord } from "../dense/records";
import { scratch, scratchZeros } from "../dense/scratch";
import { add, addMul, cross2, div, mul, splat } from "../dense/simd";
import { Hexahedron } from "../geometry/hexahedron";
import { vector, vectorAt } from "../geometry/vector";
import { monomialRows } from "./face";
import { Settings } from "./settings";

/** Rows over some points. */
@unmanaged
export class Mapping {
  stride: i32;
  /** [axis][point], in the unit cube and relative to corner 0. */
  reference: Doubles;
  positions: Doubles;
  /** [reference axis][axis][point] */
  tangents: Doubles;
  determinants: Doubles;

  @inline tangent(along: i32, axis: i32, q: i32): v128 {
    return this.tangents.pair((3 * along + axis) * this.stride + q);
  }

  /** One component of the vector area of the side that lies across a reference axis, per reference area. */
  @inline area(across: i32, axis: i32, q: i32): v128 {
    const b = (across + 1) % 3,
      c = (across + 2) % 3,
      j = (axis + 1) % 3,
      k = (axis + 2) % 3;
    return cross2(this.tangent(b, j, q), this.tangent(b, k, q), this.tangent(c, j, q), this.tangent(c, k, q));
  }

  /** Maps reference vectors in place. */
  piola(vectors: Doubles, count: i32): void {
    const stride = this.stride;
    for (let q = 0; q < stride; q += 2) {
      const factor = div(splat(1), this.determinants.pair(q));
      for (let a = 0, v = vectors.from(q); a < count; a++, v = v.from(3 * stride)) {
        const x = mul(factor, v.pair0),
          y = mul(factor, v.pair(stride)),
          z = mul(factor, v.pair(2 * stride));
        for (let k = 0; k < 3; k++)
          v.setPair(
            k * stride,
            addMul(addMul(mul(x, this.tangent(0, k, q)), y, this.tangent(1, k, q)), z, this.tangent(2, k, q)),
          );
      }
    }
  }
}

export function mappingAt(hexahedron: Hexahedron, reference: Doubles, stride: i32): Mapping {
  const mapping = scratchRecord<Mapping>();
  mapping.stride = stride;
  mapping.reference = reference;
  mapping.positions = scratch(3 * stride);
  mapping.tangents = scratch(9 * stride);
  mapping.determinants = scratchZeros(stride);
  for (let q = 0; q < stride; q += 2) {
    const u = reference.pair(q),
      v = reference.pair(stride + q),
      w = reference.pair(2 * stride + q);
    for (let k = 0; k < 3; k++) {
      const t = hexahedron.terms.from(k),
        uv = addMul(t.twice(9), w, t.twice(21)),
        vOnly = addMul(t.twice(6), w, t.twice(18));
      const alongU = addMul(addMul(t.twice(3), w, t.twice(15)), v, uv);
      mapping.tangents.setPair(k * stride + q, alongU);
      mapping.tangents.setPair((3 + k) * stride + q, addMul(vOnly, u, uv));
      mapping.tangents.setPair(
        (6 + k) * stride + q,
        addMul(addMul(t.twice(12), v, t.twice(18)), u, addMul(t.twice(15), v, t.twice(21))),
      );
      mapping.positions.setPair(k * stride + q, addMul(addMul(mul(w, t.twice(12)), v, vOnly), u, alongU));
    }
    for (let k = 0; k < 3; k++) mapping.determinants.addPair(q, mul(mapping.tangent(0, k, q), mapping.area(0, k, q)));
  }
  return mapping;
}

/** The affine map that touches the trilinear one at the middle, at the same physical points. It keeps polynomials. */
function affineMapping(hexahedron: Hexahedron, points: Mapping): Mapping {
  const mapping = scratchRecord<Mapping>(),
    stride = points.stride,
    half = vector(0.5, 0.5, 0.5),
    centre = hexahedron.at(half),
    inverse = scratch(9);
  mapping.stride = stride;
  mapping.reference = scratch(3 * stride);
  mapping.tangents = scratch(9 * stride);
  mapping.determinants = scratch(stride);
  mapping.determinants.fill(stride, hexahedron.inverseJacobian(half, inverse));
  for (let along = 0; along < 3; along++) {
    const row = mapping.reference.from(along * stride),
      tangent = hexahedron.tangent(along, half);
    row.fill(stride, 0.5 - vectorAt(inverse, along).dot(centre));
    for (let k = 0; k < 3; k++) {
      addScaled(row, inverse[3 * along + k], points.positions.from(k * stride), stride);
      mapping.tangents.from((3 * along + k) * stride).fill(stride, tangent[k]);
    }
  }
  return mapping;
}

/** Adds the space's polynomials to rows of zeros. The divergences and scalars may be absent. */
export function addPolynomials(
  hexahedron: Hexahedron,
  points: Mapping,
  settings: Settings,
  vectors: Doubles,
  divergences: Doubles,
  scalars: Doubles,
): void {
  const mapping = settings.isMapped ? points : affineMapping(hexahedron, points),
    stride = points.stride,
    centred = scratch(3 * stride);
  for (let k = 0; k < 3 * stride; k += 2) centred.setPair(k, addMul(splat(-1), splat(2), mapping.reference.pair(k)));
  const monomials = monomialRows(settings.monomials, settings.monomialCount, centred, 3, stride);
  for (let t = 0, term = settings.terms; t < settings.termCount; t++, term = term.from(4)) {
    const a = <i32>term[0],
      row = <i32>term[1],
      monomial = monomials.from(<i32>term[2] * stride);
    if (row < 3) addScaled(vectors.from((3 * a + row) * stride), term[3], monomial, stride);
    else if (scalars.exists) addScaled((row == 3 ? divergences : scalars).from(a * stride), term[3], monomial, stride);
  }
  mapping.piola(vectors, settings.polynomialCount);
  for (let a = settings.solenoidalCount; scalars.exists && a < settings.polynomialCount; a++) {
    const row = divergences.from(a * stride);
    // The centred coordinates run twice as fast as the reference ones.
    for (let q = 0; q < stride; q += 2)
      row.setPair(q, div(add(row.pair(q), row.pair(q)), mapping.determinants.pair(q)));
  }
}

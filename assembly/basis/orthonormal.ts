// Orthonormalised monomials (Mascotto 2018), for the mean over a cell as a quadrature rule finds it.
import { Doubles, even } from "../dense/arrays";
import { combineRows, product } from "../dense/combine";
import { addScaled, dot } from "../dense/products";
import { scratchRecord } from "../dense/records";
import { scratch, scratchZeros } from "../dense/scratch";
import { mul, splat } from "../dense/simd";
import { scale } from "../dense/triangular";
import { Polygon } from "../geometry/polygon";
import { Table } from "../table/table";
import { Frame, inertiaFrame, monomialCount, monomialGradients, monomials } from "./monomials";

/** Round-off grows by about the inverse of the least norm that Gram–Schmidt leaves. */
const LEAST_NORM: f64 = 1e-7;

/** Polynomials q, of which the first monomialCount(d) span those of degree d. The first is 1. */
@unmanaged
export class Orthonormal {
  frame: Frame;
  degree: i32;
  count: i32;
  /** q = C m and m = R q for the monomials m. Both are lower triangular, count × count. */
  fromMonomials: Doubles;
  toMonomials: Doubles;
  /** [polynomial][point] at the rule's points; and the same times the weights, which sum to 1, for the orthonormal ones. */
  values: Doubles;
  weighted: Doubles;
  /** False if the monomials are too nearly dependent, in which case nothing else is set. */
  isSound: bool;

  /** [polynomial][point], for a row of x and a row of y of an even length. */
  at(points: Doubles, stride: i32): Doubles {
    return product(
      this.fromMonomials,
      monomials(this.frame, this.degree, points, stride),
      this.count,
      this.count,
      stride,
    );
  }

  /** [polynomial][axis][β], with ∂q = Σ entry · q(β) over the lower degrees, in rows padded to an even length. */
  derivatives(): Doubles {
    const lower = monomialCount(this.degree - 1),
      width = even(lower),
      n = this.count;
    const rows = scratchZeros(max(lower, 1) * width),
      slopes = scratch(2 * n * width),
      result = scratch(2 * n * width);
    for (let m = 0; m < lower; m++) rows.from(m * width).copy(this.toMonomials.from(m * n), m + 1);
    monomialGradients(this.frame, this.degree, rows, width, slopes);
    combineRows(result, 2 * width, this.fromMonomials, n, slopes, 2 * width, n, n, 2 * width);
    return result;
  }
}

/**
 * Modified Gram–Schmidt at a table's points, whose rule must be exact to twice `normalDegree`. Monomials above that
 * degree are only made orthogonal to the others.
 */
export function orthonormalMonomials(polygon: Polygon, table: Table, degree: i32, normalDegree: i32): Orthonormal {
  const basis = scratchRecord<Orthonormal>(),
    n = monomialCount(degree),
    stride = table.stride,
    normal = monomialCount(normalDegree);
  const c = scratchZeros(n * n),
    r = scratchZeros(n * n),
    perArea = splat(1 / polygon.area);
  basis.frame = inertiaFrame(polygon);
  basis.degree = degree;
  basis.count = n;
  basis.fromMonomials = c;
  basis.toMonomials = r;
  basis.values = monomials(basis.frame, degree, table.points, stride);
  basis.weighted = scratch(normal * stride);
  basis.isSound = false;
  for (let i = 0; i < n; i++) {
    const row = basis.values.from(i * stride);
    c[i * n + i] = r[i * n + i] = 1;
    for (let j = 0; j < min(i, normal); j++) {
      const part = (r[i * n + j] = dot(row, basis.weighted.from(j * stride), stride));
      addScaled(row, -part, basis.values.from(j * stride), stride);
      addScaled(c.from(i * n), -part, c.from(j * n), j + 1);
    }
    if (i >= normal) continue;
    const weighted = basis.weighted.from(i * stride);
    for (let q = 0; q < stride; q += 2) weighted.setPair(q, mul(mul(table.weights.pair(q), perArea), row.pair(q)));
    const norm = (r[i * n + i] = sqrt(dot(row, weighted, stride)));
    if (!(norm > LEAST_NORM)) return basis;
    scale(row, 1 / norm, stride);
    scale(weighted, 1 / norm, stride);
    scale(c.from(i * n), 1 / norm, i + 1);
  }
  basis.isSound = true;
  return basis;
}

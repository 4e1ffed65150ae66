// A jet is a function at a table's points: three rows, of its value, ∂/∂x and ∂/∂y. Lists of jets have no gaps.
import { Doubles } from "../dense/arrays";
import { combineRows } from "../dense/combine";
import { scratch } from "../dense/scratch";
import { addMul, dot2, mul, splat } from "../dense/simd";
import { Table } from "../table/table";
import { Frame } from "./monomials";

export function scratchJets(table: Table, count: i32): Doubles {
  return scratch(3 * count * table.stride);
}

/** @inline */
export function jetAt(table: Table, jets: Doubles, k: i32): Doubles {
  return jets.from(3 * k * table.stride);
}

/** c + a x + b y */
export function setLinear(table: Table, jet: Doubles, c: f64, a: f64, b: f64): void {
  for (let q = 0, stride = table.stride; q < stride; q += 2) {
    jet.setPair(q, addMul(addMul(splat(c), splat(a), table.points.pair(q)), splat(b), table.points.pair(stride + q)));
    jet.setPair(stride + q, splat(a));
    jet.setPair(2 * stride + q, splat(b));
  }
}

/** The product rule. The result may be one of the factors. */
export function multiplyJets(table: Table, result: Doubles, f: Doubles, g: Doubles): void {
  for (let q = 0, stride = table.stride; q < stride; q += 2) {
    const u = f.pair(q),
      v = g.pair(q),
      x = stride + q,
      y = stride + x;
    result.setPair(x, dot2(u, v, g.pair(x), f.pair(x)));
    result.setPair(y, dot2(u, v, g.pair(y), f.pair(y)));
    result.setPair(q, mul(u, v));
  }
}

/** Extends a list whose first jet is f to f times each monomial up to a degree. */
export function timesMonomials(table: Table, frame: Frame, degree: i32, jets: Doubles): void {
  const xi = scratchJets(table, 1),
    eta = scratchJets(table, 1);
  setLinear(table, xi, 0, frame.xiX, 0);
  setLinear(table, eta, 0, frame.etaX, frame.etaY);
  for (let d = 1, m = 1; d <= degree; d++, m++) {
    for (let j = 0; j < d; j++, m++) multiplyJets(table, jetAt(table, jets, m), jetAt(table, jets, m - d), xi);
    multiplyJets(table, jetAt(table, jets, m), jetAt(table, jets, m - d - 1), eta);
  }
}

/** Sets the table's first `size` functions to combinations of jets, with coefficients as [function][jet]. */
export function combineJets(table: Table, size: i32, coefficients: Doubles, jets: Doubles, count: i32): void {
  const stride = table.stride;
  combineRows(table.values, stride, coefficients, count, jets, 3 * stride, size, count, stride);
  combineRows(table.gradients, 2 * stride, coefficients, count, jets.from(stride), 3 * stride, size, count, 2 * stride);
}

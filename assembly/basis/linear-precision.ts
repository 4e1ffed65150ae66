import { Doubles } from "../dense/arrays";
import { scratch } from "../dense/scratch";
import { add, addMul, mul, splat, sub, subMul } from "../dense/simd";
import { Polyhedron } from "../geometry/polyhedron";
import { vectorAt } from "../geometry/vector";
import { Table } from "../table/table";

/**
 * Removes the round-off that slivers and short edges leave in Σ φ = 1 and Σ φ_a x_a = x, and in their gradients. Each
 * defect is spread by the linear functions 1 / n + ḡ_a · (x − centre), where `means` holds the mean gradients ḡ.
 */
export function restoreLinearPrecision(polyhedron: Polyhedron, means: Doubles, table: Table): void {
  const n = polyhedron.size,
    centre = polyhedron.centre,
    spokes = scratch(3 * n);
  for (let a = 0; a < n; a++) vectorAt(spokes, a).setDifference(polyhedron.point(a), centre);
  for (let axis = -1; axis < 3; axis++) {
    const isValue = axis < 0,
      rows = isValue ? table.values : table.gradient(0, axis),
      step = isValue ? table.stride : 3 * table.stride;
    for (let q = 0; q < table.stride; q += 2) {
      let one = splat(isValue ? 1 : 0);
      let x = isValue ? sub(table.coordinate(0).pair(q), splat(centre.x)) : splat(axis == 0 ? 1 : 0);
      let y = isValue ? sub(table.coordinate(1).pair(q), splat(centre.y)) : splat(axis == 1 ? 1 : 0);
      let z = isValue ? sub(table.coordinate(2).pair(q), splat(centre.z)) : splat(axis == 2 ? 1 : 0);
      for (let a = 0; a < n; a++) {
        const phi = rows.pair(a * step + q),
          spoke = spokes.from(3 * a);
        one = sub(one, phi);
        x = subMul(x, phi, spoke.twice0);
        y = subMul(y, phi, spoke.twice1);
        z = subMul(z, phi, spoke.twice2);
      }
      const share = mul(one, splat(1 / <f64>n));
      for (let a = 0; a < n; a++) {
        const g = means.from(3 * a);
        rows.addPair(a * step + q, add(addMul(share, x, g.twice0), addMul(mul(y, g.twice1), z, g.twice2)));
      }
    }
  }
}

// A polygon as the fewest triangles, for integrands that are polynomials on all of it.
import { Ints } from "../dense/arrays";
import { scratchInts } from "../dense/scratch";
import { Polygon, triangulate } from "../geometry/polygon";
import { Table } from "../table/table";
import { placeOnTriangle } from "./polygon";
import { Rule } from "./rule";

/** The size − 2 triangles about vertex 0 if it sees every edge, and else clipped ears. */
function fewestTriangles(polygon: Polygon): Ints {
  const triangles = scratchInts(3 * (polygon.size - 2));
  for (let a = 1; a + 1 < polygon.size; a++) {
    if (!(polygon.turn(0, a, a + 1) > 1e-9 * polygon.area)) return triangulate(polygon);
    triangles[3 * a - 3] = 0;
    triangles[3 * a - 2] = a;
    triangles[3 * a - 1] = a + 1;
  }
  return triangles;
}

/** Sets the points of a table that has room for the rule on size − 2 triangles. */
export function placeOnFewestTriangles(table: Table, polygon: Polygon, rule: Rule): void {
  const triangles = fewestTriangles(polygon),
    x = polygon.x,
    y = polygon.y;
  for (let t = 0; t < polygon.size - 2; t++) {
    const a = triangles[3 * t],
      b = triangles[3 * t + 1],
      c = triangles[3 * t + 2];
    placeOnTriangle(table, t * rule.count, rule, x[a], y[a], x[b], y[b], x[c], y[c]);
  }
  table.pad();
}

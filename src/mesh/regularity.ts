import { PolytopalError } from "../errors.ts";
import { distance, turn } from "../geometry/polygon.ts";
import { listAt } from "../lists.ts";
import { check } from "../options.ts";
import { type Mesh, meshOption } from "./mesh.ts";

/**
 * The shape regularity of Arbogast and Wang (2023) for a plane mesh: over all cells and all triangles of their vertices,
 * the least of twice the inscribed circle's diameter over the cell's. Squares have 0.83, and a straight angle gives 0.
 */
export function shapeRegularity(mesh: Mesh): number {
  check("shapeRegularity", meshOption, mesh);
  if (mesh.dimension !== 2) throw new PolytopalError("unsupported", "shapeRegularity takes a plane mesh");
  const xy = mesh.vertices;
  let least = Infinity;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const ring = listAt(mesh.cells, cell);
    let radius = Infinity,
      diameter = 0;
    ring.forEach((a, i) =>
      ring.subarray(0, i).forEach((b, j) => {
        const side = distance(xy, a, b);
        diameter = Math.max(diameter, side);
        for (const c of ring.subarray(0, j))
          radius = Math.min(radius, Math.abs(turn(xy, a, b, c)) / (side + distance(xy, b, c) + distance(xy, c, a)));
      }),
    );
    least = Math.min(least, (4 * radius) / diameter);
  }
  return least;
}

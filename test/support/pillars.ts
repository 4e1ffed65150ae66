import { gridMesh, type Mesh } from "../../src/index.ts";
import { mapped, unitCube } from "./meshes.ts";

/** n³ truncated vertical pillars with flat faces, no two of them parallel: a 2 × 2 × 2 block, mirrored along each axis. */
export function pillars(n: number): Mesh {
  return mapped(gridMesh({ domain: unitCube, divisions: n }), (point) => {
    const lattice = point.map((x) => Math.round(x * n)),
      [i, j, k] = lattice.map((index) => 2 - Math.abs((index % 4) - 2));
    const x = i === 1 ? 1 + (1 - j) / 3 : i,
      y = j === 1 ? 1 + 0.1 * (i - 1) : j,
      z = k === 1 ? 1 + 0.25 * (x - 1) - 0.1 * (y - 1) : k;
    return [x - i, y - j, z - k].map((shift, axis) => (lattice[axis] + (lattice[axis] % 4 === 1 ? shift : -shift)) / n);
  });
}

import { Mesh } from "../../src/index.ts";
import { tiled } from "./meshes.ts";

/** Meshes of the unit square whose cells have holes, or vertices 1e-6 of a side apart. */
// prettier-ignore
export const awkwardFamilies: Record<string, (n: number) => Mesh> = {
  filledHoles: (n) => tiled([
    [[0, 0], [1, 0], [1, 1], [0, 1], [0, 0], [0.3, 0.25], [0.35, 0.7], [0.75, 0.6], [0.7, 0.3], [0.3, 0.25]],
    [[0.3, 0.25], [0.7, 0.3], [0.75, 0.6], [0.35, 0.7]],
  ], n),
  closeNodes: (n) => tiled([[[0, 0], [1e-6, 0], [1, 0], [1, 1], [1e-6, 1], [0, 1]]], n),
};

/** The unit square as one cell, with a slit from the middle of its left side. Vertices 4 and 6 are its mouth. */
// prettier-ignore
export const slitSquare = () => Mesh.from({ vertices: [[0, 0], [1, 0], [1, 1], [0, 1], [0, 0.5], [0.6, 0.45], [0, 0.5]], cells: [[0, 1, 2, 3, 4, 5, 6]] });

/** The unit square as one cell, with two holes. */
// prettier-ignore
export const holedSquare = () => Mesh.from({
  vertices: [[0, 0], [1, 0], [1, 1], [0, 1], [0.2, 0.2], [0.2, 0.4], [0.4, 0.4], [0.4, 0.2], [0.8, 0.8], [0.8, 0.5], [0.5, 0.7]],
  cells: [[0, 1, 2, 8, 9, 10, 8, 2, 3, 0, 4, 5, 6, 7, 4]],
});

import { extrudedMesh, type Mesh, splitMesh, tilingMesh, voronoiMesh } from "../../src/index.ts";
import { planeFamilies, unitCube } from "./meshes.ts";

export const solidTiling =
  (pattern: "hexahedra" | "tetrahedra" | "frusta" | "flatHexahedra", jitter?: number) => (n: number) =>
    tilingMesh({ domain: unitCube, divisions: n, pattern, jitter });

const extruded = (family: string) => (n: number) =>
  extrudedMesh({ mesh: planeFamilies[family](n), height: 1, layers: n });

/** Hexahedra with flat faces in the unit cube, about n along each axis. */
export const hexahedralFamilies: Record<string, (n: number) => Mesh> = {
  frusta: solidTiling("frusta"),
  flatHexahedra: solidTiling("flatHexahedra", 0.1),
  splitTetrahedra: (n) => splitMesh({ mesh: solidTiling("tetrahedra", 0.1)(Math.ceil(n / 2)) }),
};

/** Meshes of the unit cube with about n cells or tiles along each axis, by the shape of their cells. */
export const solidFamilies: Record<string, (n: number) => Mesh> = {
  voronoi: (n) => voronoiMesh({ domain: unitCube, cells: n ** 3, smoothing: 5 }),
  warpedVoronoi: (n) => voronoiMesh({ domain: unitCube, cells: n ** 3, smoothing: 2, shortestEdge: 0.15 }),
  ...hexahedralFamilies,
  tetrahedra: solidTiling("tetrahedra", 0.15),
  warpedHexahedra: solidTiling("hexahedra", 0.2),
  prisms: extruded("voronoi"),
  hangingPrisms: extruded("hangingNodes"),
  horseshoePrisms: extruded("horseshoes"),
};

import type { Mesh } from "../../src/index.ts";

/** All that a mesh holds, as plain data. */
export function contentOf({ vertices, cells, facets, facetCells, boundaries, regions, cellData }: Mesh) {
  const tags = (map: Mesh["regions"]) => [...map].map(([tag, list]) => [tag, [...list].sort((a, b) => a - b)]);
  return {
    vertices: [...vertices].map((x) => x + 0),
    cells: [[...cells.offsets], [...cells.items]],
    facets: [[...facets.items], [...facetCells]],
    boundaries: tags(boundaries),
    regions: tags(regions),
    cellData: [...cellData].map(([name, { components, values }]) => [name, components, [...values]]),
  };
}

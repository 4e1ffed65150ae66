/** The topology of a grid of bricks, written directly: searching for shared faces would take longer than solving. */
import { uniformLists } from "../../lists.ts";
import type { Topology } from "../topology.ts";

/** Each cell lists its faces as low and high z, then y, then x. Faces are numbered as first met. */
export function brickTopology([nx, ny, nz]: readonly number[]): Topology {
  const y = nx + 1,
    z = y * (ny + 1),
    cellCount = nx * ny * nz,
    facetCount = 3 * cellCount + nx * ny + ny * nz + nz * nx;
  const corners = Int32Array.of(0, y, y + 1, 1, z, z + 1, z + y + 1, z + y),
    steps = Int32Array.of(nx * ny, nx, 1);
  // prettier-ignore
  const rings = Int32Array.of(
    0, y, y + 1, 1,  z, z + 1, z + y + 1, z + y,
    0, 1, z + 1, z,  y, z + y, z + y + 1, y + 1,
    0, z, z + y, y,  1, y + 1, z + y + 1, z + 1,
  );
  const cells = new Int32Array(8 * cellCount),
    cellFacets = new Int32Array(6 * cellCount);
  const facets = new Int32Array(4 * facetCount),
    facetCells = new Int32Array(2 * facetCount);
  let facet = 0;
  /** `shared` has a bit for each face that an earlier cell has made. */
  const addCell = (cell: number, lowest: number, shared: number): void => {
    for (let c = 0; c < 8; c++) cells[8 * cell + c] = lowest + corners[c];
    for (let f = 0; f < 6; f++) {
      if (shared & (1 << f)) {
        const known = (cellFacets[6 * cell + f] = cellFacets[6 * (cell - steps[f >> 1]) + f + 1]);
        facetCells[2 * known + 1] = cell;
        continue;
      }
      for (let c = 0; c < 4; c++) facets[4 * facet + c] = lowest + rings[4 * f + c];
      facetCells[2 * facet] = cell;
      facetCells[2 * facet + 1] = -1;
      cellFacets[6 * cell + f] = facet++;
    }
  };
  for (let k = 0, cell = 0; k < nz; k++)
    for (let j = 0; j < ny; j++)
      for (let i = 0; i < nx; i++)
        addCell(cell++, i + j * y + k * z, (k > 0 ? 1 : 0) | (j > 0 ? 4 : 0) | (i > 0 ? 16 : 0));
  return {
    cells: uniformLists(cells, 8),
    facets: uniformLists(facets, 4),
    cellFacets: uniformLists(cellFacets, 6),
    facetCells,
  };
}

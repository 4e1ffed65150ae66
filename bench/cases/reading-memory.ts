/** Reads one file in a fresh process, and prints by how many bytes the peak memory exceeds what it began with and the mesh. */
import { readFileSync } from "node:fs";
import { type Mesh, readMesh } from "../../src/index.ts";

function sizeOf({ vertices, cells, facets, cellFacets, facetCells }: Mesh): number {
  const arrays = [
    vertices,
    facetCells,
    ...[cells, facets, cellFacets].flatMap(({ offsets, items }) => [offsets, items]),
  ];
  return [...new Set(arrays)].reduce((sum, { byteLength }) => sum + byteLength, 0);
}

const name = process.argv[process.argv.length - 1],
  bytes = readFileSync(name),
  before = process.memoryUsage.rss();
const mesh = readMesh(bytes, { name });
console.log(1024 * process.resourceUsage().maxRSS - before - sizeOf(mesh));

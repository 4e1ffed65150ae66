import { pick } from "../../geometry/points.ts";
import { indicesWhere } from "../../lists.ts";
import type { DataArray, Mesh, MeshLabels } from "../mesh.ts";

/** Returns all labels of `source` but its boundaries, for cells that each come from the cell in `parents`. */
export function inheritedLabels(source: Mesh, parents: Int32Array): MeshLabels {
  const regions = [...source.regions].map(([tag, cells]): [string, Int32Array] => {
    const isIn = new Uint8Array(source.cellCount);
    for (const cell of cells) isIn[cell] = 1;
    return [tag, indicesWhere(parents.length, (cell) => isIn[parents[cell]] === 1)];
  });
  const cellData = [...source.cellData].map(([name, { components, values }]): [string, DataArray] => [
    name,
    { components, values: pick(values, components, parents) },
  ]);
  const contact =
    typeof source.contact === "object"
      ? { ...source.contact, cells: source.contact.cells.map((cell) => parents.indexOf(cell)) }
      : source.contact;
  return { regions: new Map(regions), cellData: new Map(cellData), warnings: source.warnings, contact };
}

/** Gives a mesh the labels of the one it came from. `pieces` lists the new vertex pairs of an old facet. */
export function inheritLabels(mesh: Mesh, old: Mesh, parents: Int32Array, pieces: (facet: number) => number[][]): Mesh {
  const facetsOf = (facets: Int32Array): Int32Array =>
    Int32Array.from(Array.from(facets).flatMap(pieces), (ends) => mesh.findFacet(ends)).filter((facet) => facet >= 0);
  return mesh.withLabels({
    ...inheritedLabels(old, parents),
    boundaries: new Map([...old.boundaries].map(([tag, facets]) => [tag, facetsOf(facets)])),
  });
}

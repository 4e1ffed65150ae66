/** Bodies are the sets of cells that shared facets connect. */
import { formatPoint, PolytopalError, quote } from "../errors.ts";
import { countOf, DisjointSets } from "../lists.ts";
import { oneOf, type Option, optional } from "../options.ts";
import type { Topology } from "./topology.ts";

export const TOUCHING_BODIES = ["join", "separate"] as const;
export const touchingBodiesOption: Option = optional(oneOf(...TOUCHING_BODIES));

export interface TouchingOptions {
  /**
   * How to treat bodies that touch without being connected: `join` makes the mesh conform, and `separate` keeps them
   * apart. Without it, solving on such bodies is an error.
   */
  readonly touchingBodies?: (typeof TOUCHING_BODIES)[number];
}

/** Two cells that touch at `position` without sharing a facet. */
export interface Contact {
  readonly cells: readonly number[];
  readonly position: readonly number[];
}

type Regions = ReadonlyMap<string, Int32Array>;

export function connectCells({ cells, facetCells }: Topology): DisjointSets {
  const sets = new DisjointSets(countOf(cells));
  for (let index = 0; index < facetCells.length; index += 2)
    if (facetCells[index + 1] >= 0) sets.join(facetCells[index], facetCells[index + 1]);
  return sets;
}

/** Returns the lowest cell index of each cell's body. */
export function labelBodies(topology: Topology, sets: DisjointSets = connectCells(topology)): Int32Array {
  return new Int32Array(countOf(topology.cells)).map((_, cell) => sets.find(cell));
}

export function countBodies(topology: Topology): number {
  return labelBodies(topology).filter((body, cell) => body === cell).length;
}

/** Names each body by a region that contains only its cell of the two, or else by that cell. */
export function formatContact({ cells, position }: Contact, regions: Regions): string {
  const names = cells.map((cell, index) => {
    const region = [...regions].find(([, members]) => members.includes(cell) && !members.includes(cells[1 - index]));
    return region && `region ${quote(region[0])}`;
  });
  const bodies = names.some(Boolean)
    ? names.map((name, index) => name ?? `the body of cell ${cells[index]}`).join(" and ")
    : `the bodies of cells ${cells.join(" and ")}`;
  return `${bodies} touch at ${formatPoint(position)}`;
}

export function formatUnresolvedContact(contact: Contact, regions: Regions): string {
  return `${formatContact(contact, regions)}, but are not joined; set the mesh option touchingBodies to "join" or "separate"`;
}

/** Throws if the mesh has touching bodies for which no `touchingBodies` option was given. */
export function assertContactResolved(mesh: {
  readonly contact?: Contact | "separate";
  readonly regions: Regions;
}): void {
  if (typeof mesh.contact === "object")
    throw new PolytopalError("invalid-mesh", `mesh: ${formatUnresolvedContact(mesh.contact, mesh.regions)}`);
}

/** Finds the vertices that lie on an edge of a neighbour which does not list them. */
import { DisjointSets, listAt } from "../../lists.ts";
import type { Side, Surface } from "./surface.ts";

/** The vertices to put into edges, by {@link edgeKey}, in order from the lower end. */
export type Splits = Map<number, number[]>;

/** Exceeds every vertex index, while keys stay below 2⁵³. */
const KEY_BASE = 9e7;

export function edgeKey(a: number, b: number): number {
  return Math.min(a, b) * KEY_BASE + Math.max(a, b);
}

function getInnerVertices(splits: Splits, start: number, end: number): number[] {
  const inner = splits.get(edgeKey(start, end)) ?? [];
  return start < end ? inner : inner.toReversed();
}

/** Returns the ring of a face with the vertices of `splits` inserted. */
export function insertVertices(ring: readonly number[], splits: Splits): number[] {
  return ring.flatMap((start, index) => [start, ...getInnerVertices(splits, start, ring[(index + 1) % ring.length])]);
}

/** Returns the facets that replace `ring` once the vertices of `splits` are inserted: several edges, or one face. */
export function splitFacet(ring: readonly number[], splits: Splits): number[][] {
  if (ring.length > 2) return [insertVertices(ring, splits)];
  const path = [ring[0], ...getInnerVertices(splits, ring[0], ring[1])];
  return path.map((start, index) => [start, path[index + 1] ?? ring[1]]);
}

function addSplit(splits: Splits, surface: Surface, a: number, b: number, inner: readonly number[]): void {
  const low = Math.min(a, b),
    sorted = [...new Set(inner)].sort((p, q) => surface.distance(low, p) - surface.distance(low, q));
  if (sorted.length > 0) splits.set(edgeKey(a, b), sorted);
}

/** Two edges of different cells that lie along each other. */
interface Contact {
  readonly sides: readonly [Side, Side];
  /** The ends of each that lie inside the other. */
  readonly hanging: readonly (readonly [host: Side, vertex: number])[];
  readonly hasDoubles: boolean;
}

function contactOf(surface: Surface, long: Side, short: Side): Contact | undefined {
  const [a, b] = long.ring,
    [c, d] = short.ring,
    [toC, offC] = surface.place(a, b, c),
    [toD, offD] = surface.place(a, b, d);
  const overlap = Math.min(long.measure, toC) - Math.max(0, toD);
  // The gap must be small beside both cells, or the two faces of a thin layer would pass for a seam.
  const limit = Math.min(
    surface.slack,
    0.01 * long.measure,
    0.1 * overlap,
    0.25 * Math.min(long.thickness, short.thickness),
  );
  if (!(limit > 0)) return undefined;
  const gaps = [toD > 0 ? offD : surface.place(c, d, a)[1], toC < long.measure ? offC : surface.place(c, d, b)[1]];
  if (Math.max(...gaps) > limit) return undefined;
  const hanging: [Side, number][] = [];
  if (a !== d) hanging.push(toD > 0 ? [long, d] : [short, a]);
  if (b !== c) hanging.push(toC < long.measure ? [long, c] : [short, b]);
  return { sides: [long, short], hanging, hasDoubles: surface.areDoubles(a, d) || surface.areDoubles(b, c) };
}

/** Whether the edges of a seam enclose a gap, so that its two banks share both ends. */
function isClosed(seam: readonly Contact[]): boolean {
  const sides = [...new Set(seam.flatMap((contact) => contact.sides))],
    starts = new Set(sides.map(({ ring }) => ring[0]));
  return sides.every(({ ring }) => starts.has(ring[1]));
}

/** In the plane, edges in contact make up seams. One with doubled vertices is a slit, and stays open. */
export function planeSplits(surface: Surface): Splits {
  const contacts: Contact[] = [],
    sets = new DisjointSets(surface.topology.facetCells.length / 2);
  for (const long of surface.sides) {
    for (const short of surface.findFacingSides(long, Math.min(surface.slack, 0.01 * long.measure), 0)) {
      const isShorter = (short.measure - long.measure || short.facet - long.facet) < 0;
      const contact = isShorter && contactOf(surface, long, short);
      if (!contact) continue;
      contacts.push(contact);
      sets.join(long.facet, short.facet);
    }
  }
  const seams = new Map<number, Contact[]>(),
    found = new Map<Side, number[]>(),
    splits: Splits = new Map();
  for (const contact of contacts) seams.getOrInsert(sets.find(contact.sides[0].facet), []).push(contact);
  for (const seam of seams.values()) {
    if (seam.some(({ hasDoubles }) => hasDoubles)) continue;
    const hanging = seam.flatMap((contact) => contact.hanging);
    if (isClosed(seam) || hanging.every(([{ ring }, vertex]) => surface.isRoundedOnto(ring[0], ring[1], vertex)))
      for (const [host, vertex] of hanging) found.getOrInsert(host, []).push(vertex);
  }
  for (const [{ ring }, inner] of found) addSplit(splits, surface, ring[0], ring[1], inner);
  return splits;
}

/** Of vertices in order from a to b, those that edges link to both. */
function chainOf(a: number, b: number, inner: readonly number[], isEdge: (p: number, q: number) => boolean): number[] {
  const reached = (end: number, order: readonly number[]): number[] => {
    const chain = [end];
    for (const vertex of order) if (chain.findLastIndex((p) => isEdge(p, vertex)) >= 0) chain.push(vertex);
    return chain;
  };
  const fromB = new Set(reached(b, inner.toReversed()));
  return reached(a, inner).filter((vertex) => fromB.has(vertex));
}

/** In space, a vertex hangs on an edge if finer edges lead through it from end to end, or if it is on the edge away from any slit. */
export function spaceSplits(surface: Surface): Splits {
  const { thicknessAt, topology } = surface,
    edges = new Map<number, Side>(),
    splits: Splits = new Map();
  for (const side of surface.sides)
    side.ring.forEach((a, k) => edges.set(edgeKey(a, side.ring[(k + 1) % side.ring.length]), side));
  for (const [key, { cell, thickness }] of edges) {
    const a = Math.floor(key / KEY_BASE),
      b = key % KEY_BASE,
      length = surface.distance(a, b);
    const limit = Math.min(surface.slack, 0.01 * length, 0.25 * thickness);
    const inner = surface.cornersNear([a, b], limit).filter((vertex) => {
      if (vertex === a || vertex === b) return false;
      const [along, off] = surface.place(a, b, vertex);
      const isNear = off < Math.min(limit, 0.25 * thicknessAt[vertex], 0.1 * along, 0.1 * (length - along));
      return isNear && !listAt(topology.cells, cell).includes(vertex);
    });
    if (inner.length === 0) continue;
    inner.sort((p, q) => surface.distance(a, p) - surface.distance(a, q));
    // Both vertices of a doubled pair would make an edge of zero length.
    if (inner.some((vertex, index) => index > 0 && surface.areDoubles(inner[index - 1], vertex))) continue;
    const chain = chainOf(a, b, inner, (p, q) => edges.has(edgeKey(p, q)));
    const isAtSlit = [a, b, ...inner].some((vertex) => surface.doubleOf(vertex) !== undefined);
    addSplit(
      splits,
      surface,
      a,
      b,
      isAtSlit ? chain : [...chain, ...inner.filter((vertex) => surface.isRoundedOnto(a, b, vertex))],
    );
  }
  // A cell that has both the edge and the vertex has a sliver between them.
  for (let cell = 0; splits.size > 0 && cell + 1 < topology.cells.offsets.length; cell++) {
    const own = listAt(topology.cells, cell);
    for (const facet of listAt(topology.cellFacets, cell)) {
      listAt(topology.facets, facet).forEach((a, k, ring) => {
        const key = edgeKey(a, ring[(k + 1) % ring.length]);
        if (splits.get(key)?.some((vertex) => own.includes(vertex))) splits.delete(key);
      });
    }
  }
  return splits;
}

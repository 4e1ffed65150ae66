/** Joins Voronoi cells into one mesh. A vertex is known by the four sites or walls that meet at it, not by its position. */
import { PolytopalError } from "../../../errors.ts";
import { cross, dot, minus, norm, plus, pointAt, times, type Vector } from "../../../geometry/vector.ts";
import { IntBuffer, ListBuilder, type Lists } from "../../../lists.ts";
import { Bins } from "./bins.ts";
import type { ConvexCell } from "./convex-cell.ts";
import { Cutter, type Room } from "./cutter.ts";

export interface Diagram {
  readonly vertices: Float64Array;
  /** Each looks out of its first cell. */
  readonly facets: Lists;
  /** Two per facet. The second is −1 − w on wall w. */
  readonly facetCells: Int32Array;
  /** The walls of each vertex that lies on any. */
  readonly walls: Map<number, number[]>;
  /** For each cell, the length below which its edges are round-off, or come from breaking ties. */
  readonly negligible: Float64Array;
}

/** Where the unshifted planes of a vertex meet, unless that is ill-defined. */
function exactVertex({ planes, triples, xyz }: ConvexCell, v: number): Vector {
  const [a, b, c] = [0, 1, 2].map((k) => [...planes.subarray(4 * triples[3 * v + k], 4 * triples[3 * v + k] + 4)]);
  const exact = times(
    1 / dot(a, cross(b, c)),
    plus(plus(times(a[3], cross(b, c)), cross(c, a), b[3]), cross(a, b), c[3]),
  );
  return norm(minus(exact, pointAt(xyz, v))) < 0.01 ? exact : pointAt(xyz, v);
}

/** Numbers vertices by the least site at each, which keeps the sum and the least and greatest of the other three names. */
class Vertices {
  readonly xyz: number[] = [];
  readonly walls = new Map<number, number[]>();
  /** The cells that have yet to meet a vertex that they share. */
  missing = 0;
  private readonly keys: number[] = [];
  private readonly starts = [0];
  private readonly sites: Float64Array;
  private readonly isShifted: boolean;

  constructor(sites: Float64Array, isShifted: boolean) {
    this.sites = sites;
    this.isShifted = isShifted;
  }

  /** Writes the number of each vertex of the next site's cell. False if an earlier cell lacks one that it should have. */
  number(site: number, cell: ConvexCell, numbers: number[]): boolean {
    const { keys, starts, sites } = this,
      { names, triples } = cell;
    for (let v = 0; v < cell.vertexCount; v++) {
      let a = names[triples[3 * v]],
        b = names[triples[3 * v + 1]],
        c = names[triples[3 * v + 2]];
      // Walls are negative, and so count as large here.
      const owner = Math.min(site, a >>> 0, b >>> 0, c >>> 0);
      if (a === owner) a = site;
      else if (b === owner) b = site;
      else if (c === owner) c = site;
      const sum = a + b + c,
        least = Math.min(a, b, c),
        greatest = Math.max(a, b, c);
      if (owner < site) {
        let at = starts[owner];
        while (at < starts[owner + 1] && (keys[at] !== sum || keys[at + 1] !== least || keys[at + 2] !== greatest))
          at += 3;
        if (at === starts[owner + 1]) return false;
        numbers[v] = at / 3;
        this.missing--;
        continue;
      }
      numbers[v] = keys.push(sum, least, greatest) / 3 - 1;
      this.missing += Number(a >= 0) + Number(b >= 0) + Number(c >= 0);
      if (least < 0)
        this.walls.set(
          numbers[v],
          [a, b, c].filter((name) => name < 0).map((name) => -1 - name),
        );
      const point = this.isShifted ? exactVertex(cell, v) : pointAt(cell.xyz, v);
      for (let k = 0; k < 3; k++) this.xyz.push(sites[3 * site + k] + point[k]);
    }
    starts.push(keys.length);
    return true;
  }
}

/** Adds the faces of a cell towards later sites and walls. False if one does not close. */
function addFaces(
  site: number,
  cell: ConvexCell,
  numbers: readonly number[],
  facets: ListBuilder,
  facetCells: IntBuffer,
  seenBy: number[],
): boolean {
  const { triples, names } = cell;
  for (let p = 0; p < 3 * cell.vertexCount; p++) {
    const plane = triples[p],
      first = Math.floor(p / 3);
    if (seenBy[plane] === site || names[plane] >>> 0 < site) continue;
    seenBy[plane] = site;
    for (let v = first, steps = 0; steps === 0 || v !== first; steps++) {
      if (steps > cell.vertexCount) return false;
      facets.push(numbers[v]);
      v = cell.after(v, triples[3 * v] === plane ? 0 : triples[3 * v + 1] === plane ? 1 : 2);
    }
    facets.close();
    facetCells.push(site);
    facetCells.push(names[plane]);
  }
  return true;
}

/** Undefined if the cells disagree, or if without weights many of their decisions were ties. */
function joinCells(room: Room, sites: Float64Array, weights?: Float64Array): Omit<Diagram, "negligible"> | undefined {
  const count = sites.length / 3,
    cutter = new Cutter(room, sites, weights),
    vertices = new Vertices(sites, weights !== undefined);
  const facets = new ListBuilder(),
    facetCells = new IntBuffer(),
    numbers: number[] = [],
    seenBy = new Array<number>(256).fill(-1);
  for (let site = 0; site < count; site++) {
    const cell = cutter.cut(site);
    if (cell.vertexCount < 4 || (!weights && cell.ties > count / 1000)) return undefined;
    if (!vertices.number(site, cell, numbers) || !addFaces(site, cell, numbers, facets, facetCells, seenBy))
      return undefined;
  }
  if (vertices.missing !== 0) return undefined;
  return {
    vertices: Float64Array.from(vertices.xyz),
    facets: facets.finish(),
    facetCells: facetCells.finish(),
    walls: vertices.walls,
  };
}

/**
 * Where five sites or more lie on one sphere, as on a lattice, tiny random weights decide the connections. Positions
 * still come from the true bisectors, so the extra vertices coincide, and the edges between them are negligible.
 */
export function solidDiagram(room: Room, sites: Float64Array, random: () => number): Diagram {
  const plain = joinCells(room, sites),
    count = sites.length / 3;
  if (plain) return { ...plain, negligible: new Float64Array(count).fill(1e-10) };
  const bins = new Bins(sites, room.size),
    scales = Float64Array.from({ length: count }, (_, site) =>
      bins.gather(site, 0, 1) ? Math.sqrt(bins.squares[0]) : 1,
    );
  for (const share of [1e-7, 1e-6, 1e-5, 1e-4]) {
    const joined = joinCells(
      room,
      sites,
      scales.map((scale) => share * scale * scale * random()),
    );
    if (joined) return { ...joined, negligible: scales.map((scale) => 10 * share * scale) };
  }
  throw new PolytopalError(
    "not-converged",
    "voronoi: the cells do not fit together; use another seed, or move the sites slightly",
  );
}

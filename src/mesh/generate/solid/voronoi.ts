/** `voronoiMesh` in space. */
import { formatPoint, PolytopalError } from "../../../errors.ts";
import { diagonalOf, flatten, pick, type Points, toleranceOf } from "../../../geometry/points.ts";
import { seededRandom } from "../../../geometry/random.ts";
import { dot, minus, pointAt } from "../../../geometry/vector.ts";
import { countOf, indicesWhere, ListBuilder } from "../../../lists.ts";
import { dropUnusedVertices } from "../../compact.ts";
import type { Domain } from "../../domain/domain.ts";
import { type Wall, wallsOf } from "../../domain/polyhedron.ts";
import { Mesh } from "../../mesh.ts";
import type { VoronoiOptions } from "../plane-voronoi.ts";
import { checkCellCount } from "../sides.ts";
import { Bins } from "./bins.ts";
import { collapse, facetsOfCells, weld } from "./collapse.ts";
import { depthIn, type Room, roomCell } from "./cutter.ts";
import { type Diagram, solidDiagram } from "./diagram.ts";
import { centroids, evenSites, nudgeSites, poissonSites } from "./sites.ts";

/** Edges up to this share of the cell size are avoided by moving sites, which keeps faces flat. It is Bishop's (2014) limit. */
const AVOIDED_EDGE = 1e-3;
/** The least distance in a Poisson-disk sample that has about one site per unit volume. */
const POISSON_DISTANCE = 0.89;

function roomOf(domain: Domain, spacing: number): Room {
  const { min, max } = domain.bounds;
  return {
    size: minus(max, min).map((length) => length / spacing),
    walls: wallsOf(domain).map(({ normal, point }) => ({ normal, offset: dot(normal, minus(point, min)) / spacing })),
  };
}

/** The user's sites in the room, without repeats. */
function ownSites(domain: Domain, room: Room, spacing: number, given: Float64Array, warnings: string[]): Float64Array {
  const sites = given.map((x, p) => (x - domain.bounds.min[p % 3]) / spacing),
    tolerance = toleranceOf(domain.bounds, 1e-9) / spacing;
  const bins = new Bins(sites, room.size),
    repeats: string[] = [];
  const kept = indicesWhere(sites.length / 3, (site) => {
    if (depthIn(room, pointAt(sites, site)) < -tolerance)
      throw new PolytopalError(
        "invalid-input",
        `voronoi.sites[${site}] at ${formatPoint(pointAt(given, site))} is outside the domain`,
      );
    const twin = bins.found.subarray(0, bins.gather(site, 0, 20 * tolerance)).find((other) => other < site);
    if (twin !== undefined) repeats.push(`voronoi.sites[${site}] repeats site ${twin}`);
    return twin === undefined;
  });
  if (repeats.length > 0)
    warnings.push(`${repeats[0]}; ${repeats.length} such ${repeats.length > 1 ? "sites are" : "site is"} left out`);
  return pick(sites, 3, kept);
}

function flatSites(sites: Points, { cells, size }: VoronoiOptions): Float64Array {
  const xyz = flatten("voronoi.sites", sites, 3);
  if (xyz.length === 0) throw new PolytopalError("invalid-input", "voronoi.sites is empty");
  if ((cells ?? size) !== undefined)
    throw new PolytopalError("invalid-input", "voronoi: sites decide the cells; leave out cells and size");
  return xyz;
}

/** The diagram in the domain's coordinates. Vertices on a wall across an axis are exactly on it. */
function meshOf(diagram: Diagram, walls: readonly Wall[], min: readonly number[], spacing: number): Mesh {
  const { facets, facetCells } = diagram,
    placed = diagram.vertices.map((x, p) => min[p % 3] + spacing * x);
  for (const [vertex, own] of diagram.walls) {
    for (const { normal, point } of own.map((wall) => walls[wall])) {
      if (normal.filter(Boolean).length === 1)
        placed[3 * vertex + normal.findIndex(Boolean)] = point[normal.findIndex(Boolean)];
    }
  }
  const { vertices } = dropUnusedVertices(placed, 3, facets.items),
    cellFacets = facetsOfCells(facetCells, diagram.negligible.length);
  const cells = new ListBuilder(),
    listedIn = new Int32Array(vertices.length / 3).fill(-1);
  for (let cell = 0; cell < countOf(cellFacets); cell++) {
    for (let f = cellFacets.offsets[cell]; f < cellFacets.offsets[cell + 1]; f++) {
      for (let p = facets.offsets[cellFacets.items[f]]; p < facets.offsets[cellFacets.items[f] + 1]; p++) {
        if (listedIn[facets.items[p]] !== cell) cells.push(facets.items[p]);
        listedIn[facets.items[p]] = cell;
      }
    }
    cells.close();
  }
  const mesh = new Mesh(3, vertices, {
    cells: cells.finish(),
    facets,
    cellFacets,
    facetCells: facetCells.map((cell) => Math.max(cell, -1)),
  });
  const tags = [...new Set(walls.flatMap(({ tag }) => tag ?? []))];
  return mesh.withLabels({
    boundaries: new Map(
      tags.map((tag) => [
        tag,
        mesh.boundaryFacets.filter((facet) => walls[-1 - facetCells[2 * facet + 1]].tag === tag),
      ]),
    ),
  });
}

export function solidVoronoi(options: VoronoiOptions): Mesh {
  const { domain, cells, size, sampling, seed = 1 } = options,
    random = seededRandom(seed),
    warnings: string[] = [];
  if (size !== undefined && !(typeof size === "number" && size > 0))
    throw new PolytopalError(
      "unsupported",
      "voronoi.size must be one positive number in 3D; give sites to grade a mesh",
    );
  const given = options.sites && flatSites(options.sites, options),
    diagonal = diagonalOf(domain.bounds),
    isPoisson = sampling === "poissonDisk";
  const volume = roomCell(roomOf(domain, diagonal)).measure()[3] * diagonal ** 3;
  const wanted = given
      ? given.length / 3
      : (cells ?? volume / ((size as number) / (isPoisson ? POISSON_DISTANCE : 1)) ** 3),
    count = Math.max(1, Math.round(wanted));
  const spacing = Math.cbrt(volume / (isPoisson ? wanted : count)),
    room = roomOf(domain, spacing);
  checkCellCount("voronoi", Math.round(room.size.reduce((a, b) => a * b)));
  let sites = given
    ? ownSites(domain, room, spacing, given, warnings)
    : isPoisson
      ? poissonSites(room, POISSON_DISTANCE, random)
      : evenSites(room, count, random);
  const {
    smoothing = given || isPoisson ? 0 : Math.max(1, Math.min(20, Math.floor(10_000 / count))),
    shortestEdge = given ? 0 : AVOIDED_EDGE,
  } = options;
  for (let step = 0; step < smoothing; step++) {
    sites = centroids(room, sites);
    options.onProgress?.({ phase: "mesh", fraction: (step + 1) / smoothing });
  }
  if (!given && shortestEdge > 0 && shortestEdge <= AVOIDED_EDGE) nudgeSites(room, sites, shortestEdge, random);
  const diagram = collapse(weld(solidDiagram(room, sites, random)), shortestEdge);
  return meshOf(diagram, wallsOf(domain), domain.bounds.min, spacing).withLabels({ warnings });
}

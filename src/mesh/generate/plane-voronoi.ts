/** Voronoi meshes of any plane domain: sites are placed and smoothed, and their diagram is trimmed to the domain. */
import { seededRandom } from "../../geometry/random.ts";
import { signedArea } from "../../geometry/polygon.ts";
import { countOf, listAt, type Lists, sizeAt } from "../../lists.ts";
import type { Progress } from "../../options.ts";
import { joined } from "../domain/curves.ts";
import type { Outline } from "../domain/outline.ts";
import type { Mesh } from "../mesh.ts";
import { collapseShortEdges, PINNED } from "./collapse.ts";
import { finishMesh } from "./finish.ts";
import { type Guard, holdGuards, placeGuards, postGuards, sitesOf } from "./guards.ts";
import { Layout } from "./layout.ts";
import { centroids, type CutDiagram, defaultSmoothing, diagramsOver, freeParts } from "./lloyd.ts";
import { POISSON_AREA, poissonSites, stratifiedSites } from "./sampling.ts";
import { distinctSites, flatSites, layoutAround, type SiteOptions } from "./sites.ts";
import { HEXAGON_WIDTH, scaled, sharesBySize, type Sizing, sizingOf } from "./sizing.ts";
import { tidy } from "./tidy.ts";
import { type Band, trim } from "./trim.ts";

export interface VoronoiOptions extends SiteOptions {
  /** With `"poissonDisk"`, sites are added until no more fit, and `size` is the least distance between them. Default `"lloyd"`. */
  readonly sampling?: "lloyd" | "poissonDisk";
  /** Edges shorter than this share of the cell size are collapsed. Default 0.1, and 0 for `sites`. In 3D the default is 0.001, and more than that warps faces. */
  readonly shortestEdge?: number;
  /** Hears of each Lloyd step. */
  readonly onProgress?: (progress: Progress) => void;
}

/** Edges below this share of the cell size are round-off, and always go. */
const NEGLIGIBLE = 1e-5;

/** The cells in the order of their sites, then the pieces that have none. Vertices are the band's points, then the diagram's. */
function splice(
  { cells }: CutDiagram,
  { points, pieces, sites, pointOf }: Band,
): { cells: Lists; origins: Int32Array; labels: Int32Array } {
  const count = countOf(cells),
    most = count + pieces.length,
    isReplaced = new Uint8Array(count),
    pieceOf = new Map(pieces.map((piece) => [piece.site, piece]));
  const offsets = new Int32Array(most + 1),
    origins = new Int32Array(most),
    labels = new Int32Array(most);
  const items = new Int32Array(pieces.reduce((sum, { ring }) => sum + ring.length, cells.items.length));
  let cell = 0;
  const close = (size: number, site: number, label: number): void => {
    origins[cell] = site;
    labels[cell] = label;
    offsets[cell + 1] = offsets[cell++] + size;
  };
  const addPiece = ({ ring, site, label }: Band["pieces"][number]): void => {
    items.set(ring, offsets[cell]);
    close(ring.length, site, label);
  };
  for (const site of sites) isReplaced[site] = 1;
  for (let site = 0; site < count; site++) {
    const piece = isReplaced[site] ? pieceOf.get(site) : undefined;
    if (piece) addPiece(piece);
    if (isReplaced[site] || sizeAt(cells, site) === 0) continue;
    for (let p = cells.offsets[site], at = offsets[cell]; p < cells.offsets[site + 1]; p++)
      items[at++] = pointOf[cells.items[p]] < 0 ? points.length / 2 + cells.items[p] : pointOf[cells.items[p]];
    close(sizeAt(cells, site), site, 0);
  }
  pieces.filter(({ site }) => site < 0).forEach(addPiece);
  return {
    cells: { offsets: offsets.subarray(0, cell + 1), items: items.subarray(0, offsets[cell]) },
    origins,
    labels,
  };
}

function meshOf(layout: Layout, diagram: CutDiagram, shortestEdge: number, mends: boolean): Mesh {
  const band = trim(layout, diagram),
    { points, pieces, walls, pointOf } = band,
    share = Math.max(NEGLIGIBLE, shortestEdge);
  const outsideUses = new Int32Array(pointOf.length),
    isPinned = new Uint8Array(points.length / 2),
    width = new Float64Array(points.length / 2).fill(Infinity);
  for (let p = 0; p < diagram.cells.items.length; p++) outsideUses[diagram.cells.items[p]]++;
  for (const site of band.sites) for (const vertex of listAt(diagram.cells, site)) outsideUses[vertex]--;
  for (let vertex = 0; vertex < pointOf.length; vertex++)
    if (pointOf[vertex] >= 0 && outsideUses[vertex] > 0) isPinned[pointOf[vertex]] = 1;
  for (const { ring } of pieces) {
    const own = Math.sqrt(signedArea(points, ring));
    for (const p of ring) width[p] = Math.min(width[p], own);
  }
  tidy(layout, band, { isPinned: (p) => isPinned[p] === 1, shortest: (p) => share * width[p], mends });

  const xy = joined(points, diagram.vertices),
    sides = new Uint8Array(xy.length / 2),
    { cells, origins, labels } = splice(diagram, band);
  for (const p of walls.keys()) sides[p] = PINNED;
  const shortest = (cell: number): number =>
    share * Math.sqrt(signedArea(xy, cells.items, cells.offsets[cell], cells.offsets[cell + 1]));
  const labelOf = (cell: number): number =>
    labels[cell] || layout.labelAt(diagram.sites[2 * origins[cell]], diagram.sites[2 * origins[cell] + 1]);
  return finishMesh(layout, xy, collapseShortEdges(xy, cells, sides, shortest), walls, labelOf);
}

function smooth(
  layout: Layout,
  { sizes, isGraded }: Sizing,
  sites: Float64Array,
  steps: number,
  onProgress: VoronoiOptions["onProgress"],
  posts: ReadonlyMap<number, Guard> = new Map(),
): CutDiagram {
  const diagramOf = diagramsOver(layout);
  let diagram = diagramOf(sites);
  for (let step = 0; step < steps; step++) {
    const moved = centroids(diagram, freeParts(layout, diagram), isGraded ? sizes : undefined);
    holdGuards(layout, posts, diagram, moved);
    diagram = diagramOf(moved);
    onProgress?.({ phase: "mesh", fraction: (step + 1) / steps });
  }
  return diagram;
}

function arcShares(outline: Outline, { sizes }: Sizing): number[][] {
  const shares = sharesBySize(outline, scaled(sizes, HEXAGON_WIDTH), ({ circle }) => circle !== undefined);
  // A slit opens only at a vertex between its ends.
  return shares.map((list, s) => (list.length === 0 && outline.sides[s].slit ? [0.5] : list));
}

export function planeVoronoi(outline: Outline, options: VoronoiOptions): Mesh {
  const { size, sampling, seed = 1, smoothing, shortestEdge } = options,
    isPoisson = sampling === "poissonDisk";
  const given = options.sites && flatSites("voronoi", options.sites, options);
  const sizing = sizingOf(
    "voronoi",
    outline,
    size,
    given ? given.length / 2 : options.cells,
    isPoisson ? POISSON_AREA : 1,
  );
  const shares = arcShares(outline, sizing);
  if (given) {
    const layout = layoutAround(outline, shares, given),
      { sites, warnings } = distinctSites("voronoi", layout, given);
    return meshOf(
      layout,
      smooth(layout, sizing, sites, smoothing ?? 0, options.onProgress),
      shortestEdge ?? 0,
      Boolean(smoothing),
    ).withLabels({ warnings });
  }
  const layout = new Layout(outline, (_, s) => shares[s]),
    guards = placeGuards(layout, sizing),
    random = seededRandom(seed);
  const sites = isPoisson
    ? joined(sitesOf(guards), poissonSites(layout, sizing, sitesOf(guards), random))
    : stratifiedSites(layout, sizing.sizes, sizing.count, random);
  const posts = isPoisson ? new Map(guards.entries()) : postGuards(layout, guards, sites, random);
  const steps = smoothing ?? (isPoisson ? 0 : defaultSmoothing(sizing.count));
  return meshOf(layout, smooth(layout, sizing, sites, steps, options.onProgress, posts), shortestEdge ?? 0.1, true);
}

import { PolytopalError } from "../../errors.ts";
import type { Bounds } from "../../geometry/points.ts";
import { seededRandom } from "../../geometry/random.ts";
import { between, callback, checked, kind, type Kind, oneOf, optional, type Shape } from "../../options.ts";
import { dropUnusedVertices } from "../compact.ts";
import { outlineOf } from "../domain/plane.ts";
import { type Mesh, polygonMesh } from "../mesh.ts";
import { boxDiagram, sitesInRows } from "./box-diagram.ts";
import { collapseShortEdges } from "./collapse.ts";
import { Diagrams } from "./diagram.ts";
import { centroids, defaultSmoothing } from "./lloyd.ts";
import { planeVoronoi, type VoronoiOptions } from "./plane-voronoi.ts";
import { checkCellCount, tagBoxSides } from "./sides.ts";
import { siteShape } from "./sites.ts";
import { solidVoronoi } from "./solid/voronoi.ts";

export type { VoronoiOptions };

const fileShape: Shape<Omit<VoronoiOptions, "onProgress">> = {
  ...siteShape,
  sampling: optional(oneOf("lloyd", "poissonDisk")),
  shortestEdge: optional(between(0, 0.5)),
};
const shape: Shape<VoronoiOptions> = { ...fileShape, onProgress: optional(callback) };

/** Cells of one size in a rectangle, where mirror images of the sites spare the trimming. */
function rectangleVoronoi(
  bounds: Bounds,
  count: number,
  { seed = 1, smoothing, shortestEdge = 0.1, onProgress }: VoronoiOptions,
): Mesh {
  const { min, max } = bounds,
    size = [max[0] - min[0], max[1] - min[1]],
    spacing = Math.sqrt((size[0] * size[1]) / count);
  const diagrams = new Diagrams(1e-7 * Math.min(spacing, ...size));
  let diagram = boxDiagram(diagrams, sitesInRows(count, size, seededRandom(seed)), size, 2 * spacing);
  for (let step = 0, steps = smoothing ?? defaultSmoothing(count); step < steps; step++) {
    diagram = boxDiagram(diagrams, centroids(diagram), size, 2 * spacing);
    onProgress?.({ phase: "mesh", fraction: (step + 1) / steps });
  }
  const cells = collapseShortEdges(diagram.vertices, diagram.cells, diagram.sides, () => shortestEdge * spacing);
  const { vertices } = dropUnusedVertices(diagram.vertices, 2, cells.items);
  for (let i = 0; i < vertices.length; i++)
    vertices[i] = vertices[i] === size[i & 1] ? max[i & 1] : min[i & 1] + vertices[i];
  return tagBoxSides(polygonMesh(vertices, cells), bounds);
}

/** A Voronoi mesh that follows the domain's corners, holes, interfaces and slits. Its cells are convex wherever those allow. */
export function voronoiMesh(options: VoronoiOptions): Mesh {
  const { domain, cells, size, sites, sampling } = checked("voronoi", shape, options);
  if ((cells ?? size ?? sites) === undefined)
    throw new PolytopalError("invalid-input", "voronoi.cells is missing; give cells, size or sites");
  if (sites && sampling) throw new PolytopalError("invalid-input", "voronoi: give sites or sampling, not both");
  checkCellCount("voronoi.cells", cells ?? 0);
  if (domain.dimension === 3) return solidVoronoi(options);
  const outline = outlineOf("voronoi.domain", domain);
  const isEven = cells !== undefined && (size ?? sites) === undefined && sampling !== "poissonDisk";
  return domain.isPlainBox && isEven ? rectangleVoronoi(domain.bounds, cells, options) : planeVoronoi(outline, options);
}

export const voronoiKind: Kind<Mesh> = kind<Omit<VoronoiOptions, "onProgress">, Mesh>(
  "voronoi",
  fileShape,
  voronoiMesh,
);

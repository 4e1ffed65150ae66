import { PolytopalError } from "../errors.ts";
import { boundsOf, pick } from "../geometry/points.ts";
import { triangulate } from "../geometry/polygon.ts";
import { listAt, sequence } from "../lists.ts";
import { type Dataset, datasetOf, type Drawable } from "../mesh/dataset.ts";
import type { Mesh, Predicate } from "../mesh/mesh.ts";
import { checked, coefficient, finite, integer, listOf, optional, type Shape, text } from "../options.ts";
import { bandOf, Bands, type Corner, pathOf } from "./bands.ts";
import { BANDS, colourBar } from "./colours.ts";
import { edgeChains } from "./outline.ts";
import { vertexScalars } from "./scalars.ts";
import { exposedFacets, flattenView, visibleFaces } from "./surface.ts";
import { INK, label, pixels, svgDocument } from "./svg.ts";

export interface PlotOptions {
  /** By default the solution of a scalar problem, and the von Mises stress of a solid. */
  readonly field?: string;
  readonly title?: string;
  /** In pixels. Default 800. */
  readonly width?: number;
  /** Draws a solid moved by its displacement times this. Default 0, and 1 for a nonlinear solid. */
  readonly deformed?: number;
  /** In 3D: the direction from the body to the viewer, with y up. Default [1, 0.8, 1.5]. */
  readonly view?: readonly number[];
  /** In 3D: leaves out the cells at whose centre this holds, to show the inside. */
  readonly cutaway?: Predicate;
}

const shape: Shape<PlotOptions> = {
  field: optional(text),
  title: optional(text),
  width: optional(integer(240, 20_000)),
  deformed: optional(finite),
  view: optional(listOf(finite, 3, 3)),
  cutaway: optional(coefficient),
};

const MARGIN = 20,
  BAR_WIDTH = 110,
  MIN_HEIGHT = 200;
/** More edges than this would hide the field. */
const MAX_DRAWN_CELLS = 20_000;

/** A dataset on the page. */
interface Scene {
  readonly mesh: Mesh;
  readonly outline: Mesh;
  readonly parents?: Int32Array;
  /** Two coordinates per vertex, with y up, and the same in pixels. */
  readonly flat: Float64Array;
  readonly place: (vertex: number) => [x: number, y: number];
  /** The field at the vertices, in units of bands. */
  readonly levels?: Float64Array;
}

function refuse(cause: string): never {
  throw new PolytopalError("invalid-input", `plotSvg.${cause}`);
}

function deformedVertices({ mesh, pointData }: Dataset, scale: number): Float64Array {
  if (scale === 0) return mesh.vertices;
  const { values } = pointData.get("displacement") ?? refuse("deformed needs a solution with a displacement");
  return mesh.vertices.map((x, p) => x + scale * values[p]);
}

function fill({ flat, place, levels }: Scene, rings: Iterable<ArrayLike<number>>): string[] {
  if (!levels) return [];
  const bands = new Bands(),
    corner = (vertex: number): Corner => [...place(vertex), levels[vertex]];
  for (const each of rings) {
    const ring = Array.from(each);
    if (ring.every((vertex) => bandOf(levels[vertex]) === bandOf(levels[ring[0]]))) bands.add(ring.map(corner));
    else
      for (let t = 0, triangles = triangulate(flat, ring); t < triangles.length; t += 3)
        bands.add(triangles.slice(t, t + 3).map(corner));
  }
  return bands.finish();
}

function stroke({ place, levels }: Scene, chains: readonly number[][], isBold = false): string[] {
  const lines = chains
    .filter((chain) => chain.length > 1)
    .map((chain) => `M${chain.map((vertex) => place(vertex).map(pixels).join(" ")).join(" ")}`);
  const style = isBold ? 'stroke-width="1.2"' : `stroke-width=".5" stroke-opacity="${levels ? 0.35 : 0.8}"`;
  return lines.length > 0
    ? [`<path fill="none" stroke="${INK}" stroke-linecap="round" ${style} d="${lines.join("")}"/>`]
    : [];
}

function drawPlane(scene: Scene): string[] {
  const { mesh, outline } = scene,
    inner = sequence(outline.cellCount <= MAX_DRAWN_CELLS ? outline.facetCount : 0);
  return [
    ...fill(
      scene,
      Array.from({ length: mesh.cellCount }, (_, cell) => listAt(mesh.cells, cell)),
    ),
    ...stroke(scene, edgeChains(mesh, outline, inner)),
    ...stroke(scene, edgeChains(mesh, outline, outline.boundaryFacets), true),
  ];
}

function shownCells(mesh: Mesh, cutaway?: Predicate): (cell: number) => boolean {
  const isHidden = new Uint8Array(mesh.cellCount);
  if (cutaway !== undefined)
    for (const cell of mesh.withTags({ regions: { cutaway } }).regions.get("cutaway") ?? []) isHidden[cell] = 1;
  return (cell) => isHidden[cell] === 0;
}

/** Face by face from the back: its colours, its shade, and those of its edges that the outline has. */
function drawSolid(scene: Scene, xyz: Float64Array, view: readonly number[], cutaway?: Predicate): string[] {
  const { mesh, outline, parents, flat, place, levels } = scene,
    isShown = shownCells(outline, cutaway);
  const faces = visibleFaces(mesh, (cell) => isShown(parents?.[cell] ?? cell), xyz, flat, view);
  const facets = exposedFacets(outline, isShown),
    keyOf = (a: number, b: number): number => Math.min(a, b) * mesh.vertexCount + Math.max(a, b);
  const chains = facets.length <= 2 * MAX_DRAWN_CELLS ? edgeChains(mesh, outline, facets) : [];
  const drawn = new Set(chains.flatMap((chain) => chain.slice(1).map((vertex, k) => keyOf(chain[k], vertex))));
  return faces.flatMap(({ ring, shade }) => {
    const path = pathOf(ring.map(place)),
      edges = ring.map((vertex, k) => [vertex, ring[(k + 1) % ring.length]]).filter(([a, b]) => drawn.has(keyOf(a, b)));
    return [
      ...(levels ? fill(scene, [ring]) : [`<path fill="#e8edf5" d="${path}"/>`]),
      `<path fill-opacity="${(0.45 * shade).toFixed(2)}" d="${path}"/>`,
      ...stroke(scene, edges),
    ];
  });
}

/** A picture of a mesh or a result, with a colour bar, as SVG. A solid shows its surface. */
export function plotSvg(source: Drawable, options: PlotOptions = {}): string {
  const dataset = datasetOf(source),
    { mesh, outline = mesh } = dataset,
    isSolid = mesh.dimension === 3;
  const {
    field = dataset.pictured,
    title,
    width = 800,
    deformed = dataset.deformed ?? 0,
    view = [1, 0.8, 1.5],
    cutaway,
  } = checked("plotSvg", shape, options);
  if (!isSolid && (options.view ?? cutaway) !== undefined)
    refuse(`${options.view ? "view" : "cutaway"} is for 3D meshes`);
  if (!view.some(Boolean)) refuse("view must not be zero");
  const vertices = deformedVertices(dataset, deformed),
    flat = isSolid ? flattenView(vertices, view) : vertices;
  const { min, max } = boundsOf(pick(flat, 2, mesh.cells.items), 2),
    room = width - 2 * MARGIN - (field ? BAR_WIDTH : 0),
    top = MARGIN + (title || field ? 24 : 0);
  const scale = room / Math.max(max[0] - min[0], max[1] - min[1]),
    tall = scale * (max[1] - min[1]),
    height = Math.max(tall, MIN_HEIGHT);
  const place: Scene["place"] = (vertex) => [
    MARGIN + scale * (flat[2 * vertex] - min[0]),
    top + (height + tall) / 2 - scale * (flat[2 * vertex + 1] - min[1]),
  ];
  const values = field ? vertexScalars(dataset, field) : undefined,
    {
      min: [low],
      max: [high],
    } = boundsOf(values ?? [], 1);
  const isFlat = high - low <= 1e-9 * Math.abs(high),
    levels = values?.map((value) => (isFlat ? BANDS / 2 : (BANDS * (value - low)) / (high - low)));
  const scene = { mesh, outline, parents: dataset.parents, flat, place, levels };
  return svgDocument(width, Math.ceil(top + height + MARGIN), [
    ...(title ? [label(MARGIN, MARGIN + 10, title)] : []),
    ...(isSolid ? drawSolid(scene, vertices, view, cutaway) : drawPlane(scene)),
    ...(field ? colourBar(width - BAR_WIDTH, top, Math.min(height, 360), field, low, high) : []),
  ]);
}

/** `barycentric()` for a polyhedron. */
import { formatPoint, PolytopalError, withPlace } from "../../errors.ts";
import { flatten, type Points, toleranceOf } from "../../geometry/points.ts";
import { pointAt } from "../../geometry/vector.ts";
import { sequence } from "../../lists.ts";
import { Mesh } from "../../mesh/mesh.ts";
import { convexityFault, distanceToSurface, isInPolyhedron } from "../../mesh/solid-cells.ts";
import { anything, checked, listOf, points as pointsOption, type Shape } from "../../options.ts";
import type { Stage } from "../../space/basis.ts";
import { HeapCells } from "../../space/cells.ts";
import { sampleRuns } from "../../space/sample.ts";
import { sweep } from "../../space/sweep.ts";
import { solidCoordinatesKernels } from "../../wasm/generated/solid-coordinates.ts";
import { tableKernels } from "../../wasm/generated/table.ts";
import { Arena } from "../../wasm/heap.ts";
import type { BarycentricOptions, BarycentricResult } from "../coordinates.ts";
import { solidWachspress } from "./barycentric.ts";

/** A closed surface. */
export interface Polyhedron {
  readonly vertices: Points;
  /** The vertices round each face, in either direction. */
  readonly faces: readonly ArrayLike<number>[];
}

const shape: Shape<Polyhedron> = { vertices: pointsOption, faces: listOf(anything, 4) };

export function isPolyhedron(shape: Points | Polyhedron): shape is Polyhedron {
  return typeof shape === "object" && shape !== null && "faces" in shape;
}

/** The surface as a mesh of one cell, which holds all the points. */
function cellAround(polyhedron: Polyhedron, points: Float64Array): Mesh {
  const { vertices, faces } = checked("polyhedron", shape, polyhedron);
  const mesh = withPlace("polyhedron", () => Mesh.from({ vertices, cells: [faces] })),
    tolerance = toleranceOf(mesh.bounds, 1e-9);
  const unused = sequence(mesh.vertexCount).find((vertex) => !mesh.cells.items.includes(vertex));
  if (unused !== undefined) throw new PolytopalError("invalid-input", `polyhedron.vertices[${unused}] is in no face`);
  for (let q = 0; 3 * q < points.length; q++) {
    const point = pointAt(points, q);
    if (!isInPolyhedron(mesh, 0, point) && distanceToSurface(mesh, 0, point) > tolerance)
      throw new PolytopalError("invalid-input", `points[${q}]: ${formatPoint(point)} is outside the polyhedron`);
  }
  return mesh;
}

export function polyhedronCoordinates(
  polyhedron: Polyhedron,
  points: Points,
  { method = "meanValue", order = 1, gradients: wantsGradients }: BarycentricOptions,
): BarycentricResult {
  if ((method !== "meanValue" && method !== "wachspress") || order !== 1)
    throw new PolytopalError(
      "unsupported",
      "barycentric: a polyhedron has meanValue and wachspress coordinates, of order 1",
    );
  const flat = flatten("points", points, 3),
    mesh = cellAround(polyhedron, flat),
    fault = method === "wachspress" && convexityFault(mesh, 0);
  if (fault) throw new PolytopalError("unsupported", `the polyhedron ${fault}, which wachspress needs; use meanValue`);
  using arena = new Arena();
  const count = flat.length / 3,
    values = arena.doubles(count * mesh.vertexCount),
    gradients = arena.doubles(wantsGradients ? 3 * values.length : 0);
  const meanValue: Stage = (batch) => solidCoordinatesKernels().sampleSolidMeanValue.job(batch);
  sweep({
    ...sampleRuns(new Int32Array(count), flat),
    cells: new HeapCells(arena, mesh).address,
    tabulate: method === "meanValue" ? meanValue : solidWachspress({}).discretise(mesh).tabulate(arena, "samples"),
    stages: [(batch) => tableKernels().exportShapes.job(batch, values, wantsGradients ? gradients : null)],
  });
  return { values: values.slice(), gradients: gradients.slice() };
}

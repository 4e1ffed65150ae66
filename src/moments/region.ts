/** Polygons and solids as users give them, checked. */
import { PolytopalError, quote } from "../errors.ts";
import { outlineOf } from "../geometry/outline.ts";
import { boundsOf, diagonalOf, dimensionOf, flatten, type Points } from "../geometry/points.ts";
import { ListBuilder, type Lists, sequence, uniformLists } from "../lists.ts";
import { anything, check, group, listOf, optional, points } from "../options.ts";
import { checkClosed } from "./closed.ts";
import { orientByNesting } from "./nesting.ts";
import { listControlPoints, type Patch, type Spline, splineOf } from "./patch.ts";

/** A solid, by its surface: flat faces, curved patches or both. Each closed shell may face outwards or inwards. */
export interface Solid {
  readonly vertices?: Points;
  /** The vertex numbers of each face, convex or not. A warped face is the fan about the mean of its vertices. */
  readonly faces?: readonly ArrayLike<number>[];
  readonly patches?: readonly Patch[];
  /** Closes an open surface with the cone from this point. Parts that face the apex count as negative. */
  readonly apex?: ArrayLike<number>;
}

/** A simple polygon, by its vertices in either direction, or a solid. */
export type Region = Points | Solid;

export interface Body {
  readonly dimension: 2 | 3;
  /** With three coordinates, in the plane too, where the one face is counter-clockwise. */
  readonly vertices: Float64Array;
  readonly faces: Lists;
  /** Relative to the apex. */
  readonly splines: readonly Spline[];
  readonly apex: readonly number[];
  /** Whether the apex is the user's. If not, it is a point of the surface. */
  readonly isCone: boolean;
  readonly size: number;
}

/** Flat points in the plane, with z = 0. */
export function inSpace(xy: Float64Array): Float64Array {
  const xyz = new Float64Array(1.5 * xy.length);
  for (let i = 0; i < xy.length; i++) xyz[i + (i >> 1)] = xy[i];
  return xyz;
}

/** One point of a dimension, with three coordinates. */
export function pointOf(place: string, point: ArrayLike<number> | undefined, dimension: number): number[] {
  const flat = flatten(place, point ?? [], 1);
  if (point && flat.length !== dimension)
    throw new PolytopalError("invalid-input", `${place} must have ${dimension} coordinates, not ${quote(point)}`);
  return [0, 1, 2].map((k) => flat[k] ?? 0);
}

function polygonBody(polygon: Points): Body {
  const { corners, scale, numbers } = outlineOf("polygon", polygon),
    vertices = inSpace(corners.map((x) => x / scale));
  const faces = uniformLists(sequence(numbers.length), numbers.length);
  return {
    dimension: 2,
    vertices,
    faces,
    splines: [],
    apex: [...vertices.subarray(0, 3)],
    isCone: false,
    size: 1 / scale,
  };
}

function facesOf(faces: readonly ArrayLike<number>[], vertexCount: number): Lists {
  const builder = new ListBuilder();
  for (let f = 0; f < faces.length; f++) {
    const face = faces[f];
    if (!(face?.length >= 3))
      throw new PolytopalError("invalid-input", `faces[${f}] must list 3 or more vertices, not ${quote(face)}`);
    for (let k = 0; k < face.length; k++) {
      if (!(Number.isInteger(face[k]) && face[k] >= 0 && face[k] < vertexCount))
        throw new PolytopalError(
          "invalid-input",
          `faces[${f}] has the vertex ${quote(face[k])}; the ${vertexCount} vertices are numbered from 0`,
        );
      builder.push(face[k]);
    }
    builder.close();
  }
  return builder.finish();
}

function solidBody(solid: Solid): Body {
  const { patches = [] } = solid,
    vertices = flatten("vertices", solid.vertices ?? [], 3),
    faces = facesOf(solid.faces ?? [], vertices.length / 3);
  if (faces.items.length + patches.length === 0)
    throw new PolytopalError("invalid-input", "a solid needs faces or patches");
  const splinesFrom = (list: readonly Patch[], origin: number[]): Spline[] =>
    list.map((patch, p) => splineOf(`patches[${p}]`, patch, origin));
  const first =
    faces.items.length > 0
      ? vertices.subarray(3 * faces.items[0])
      : listControlPoints(splinesFrom(patches.slice(0, 1), [0, 0, 0])[0]);
  const apex = pointOf("apex", solid.apex ?? first.slice(0, 3), 3),
    splines = splinesFrom(patches, apex);
  const size = Math.max(
    ...[vertices, splines.flatMap(listControlPoints)].map((list) =>
      list.length > 0 ? diagonalOf(boundsOf(list, 3)) : 0,
    ),
  );
  const surface = { vertices, faces, splines, apex, size };
  if (solid.apex) return { ...surface, dimension: 3, isCone: true };
  return { ...orientByNesting({ ...surface, faces: checkClosed(surface) }), dimension: 3, isCone: false };
}

export function bodyOf(call: string, region: Region): Body {
  if (Array.isArray(region) || ArrayBuffer.isView(region)) return polygonBody(region as Points);
  const solid = region as Solid;
  check(
    call,
    group({
      vertices: optional(anything),
      faces: optional(points),
      patches: optional(listOf(anything)),
      apex: optional(points),
    }),
    solid,
  );
  const isPolygon = solid.vertices && !solid.faces && !solid.patches && dimensionOf(solid.vertices) !== 3;
  return isPolygon ? polygonBody(solid.vertices) : solidBody(solid);
}

import { PolytopalError, withPlace } from "../../errors.ts";
import { flatten, pick, type Points, boundsOf, toleranceOf } from "../../geometry/points.ts";
import { vectorArea } from "../../geometry/polyhedron.ts";
import { dot, minus, norm, pointAt, unit, type Vector } from "../../geometry/vector.ts";
import {
  checked,
  either,
  integer,
  kind,
  type Kind,
  listOf,
  nothing,
  optional,
  points,
  type Shape,
  text,
} from "../../options.ts";
import { Mesh } from "../mesh.ts";
import { outwardFaces } from "../solid-cells.ts";
import { BOX_SIDES } from "./box.ts";
import type { Domain } from "./domain.ts";

export interface PolyhedronOptions {
  readonly points: Points;
  /** The points round each face, in either direction. */
  readonly faces: readonly (readonly number[])[];
  /** One tag for all faces, or a tag or null for each. */
  readonly tags?: string | readonly (string | null)[];
}

/** A flat side of a convex solid. */
export interface Wall {
  /** Outward, of length 1. */
  readonly normal: Vector;
  readonly point: Vector;
  readonly tag?: string;
}

interface ConvexSolid extends Domain {
  readonly walls: readonly Wall[];
}

const shape: Shape<PolyhedronOptions> = {
  points,
  faces: listOf(listOf(integer(0), 3), 4, 2000),
  tags: optional(
    either("a tag, or a list with one for each face", text, listOf(either("a tag or null", text, nothing))),
  ),
};

/** The sides of a 3D box or a polyhedron. */
export function wallsOf(domain: Domain): readonly Wall[] {
  if ("walls" in domain) return (domain as ConvexSolid).walls;
  return BOX_SIDES.map((tag, side) => ({
    normal: [0, 1, 2].map((axis) => (axis === side >> 1 ? 2 * (side & 1) - 1 : 0)),
    point: side & 1 ? domain.bounds.max : domain.bounds.min,
    tag,
  }));
}

/** A convex polyhedron, to fill with a Voronoi mesh. */
export function polyhedron(options: PolyhedronOptions): Domain {
  const { points: given, faces, tags } = checked("polyhedron", shape, options),
    xyz = flatten("polyhedron.points", given, 3);
  const refuse = (cause: string): never => {
    throw new PolytopalError("invalid-input", `polyhedron.${cause}`);
  };
  if (typeof tags === "object" && tags.length !== faces.length)
    refuse(`tags has ${tags.length} entries, but there are ${faces.length} faces`);
  const solid = withPlace("polyhedron", () => Mesh.from({ vertices: xyz, cells: [faces] })),
    corners = solid.cells.items;
  const bounds = boundsOf(pick(xyz, 3, corners), 3),
    tolerance = toleranceOf(bounds, 1e-9),
    walls: Wall[] = [];
  outwardFaces(solid, 0).forEach((ring, face) => {
    const normal = unit(vectorArea(xyz, ring)),
      point = pointAt(xyz, ring[0]),
      tag = (typeof tags === "object" ? tags[face] : tags) ?? undefined;
    const height = (vertex: number): number => dot(normal, minus(pointAt(xyz, vertex), point));
    if (!ring.every((vertex) => Math.abs(height(vertex)) <= tolerance))
      refuse(`faces[${face}] is not flat; split it into triangles`);
    const outside = corners.find((vertex) => height(vertex) > tolerance);
    if (outside !== undefined)
      refuse(`points[${outside}] lies beyond faces[${face}], but the polyhedron must be convex`);
    const twin = walls.find((wall) => norm(minus(wall.normal, normal)) < 1e-8);
    if (!twin) walls.push({ normal, point, tag });
    else if (twin.tag !== tag) refuse(`faces[${face}] lies in the plane of an earlier face, and needs the same tag`);
  });
  const domain: ConvexSolid = { type: "polyhedron", dimension: 3, bounds, walls };
  return domain;
}

export const polyhedronKind: Kind<Domain> = kind("polyhedron", shape, polyhedron);

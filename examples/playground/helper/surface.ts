/** The triangles and lines that show a dataset. */
import type { Dataset } from "polytopal";
import { ShapeUtils, Vector2, Vector3 } from "three";
import { type Range, shareOf } from "../colours.ts";
import { listAt, movementOf, rangeOf, scalarsOf } from "./fields.ts";

export interface SurfaceOptions {
  readonly field: string;
  readonly isDeformed: boolean;
  /** In 3D, the cells whose centre lies above `level` on this axis are left out. */
  readonly axis: number;
  readonly level: number;
}

export interface Surface {
  /** Three per vertex, about the middle of the mesh and in units of its diagonal. */
  readonly positions: Float32Array;
  /** The undeformed vertices, and the field there. */
  readonly points: Float64Array;
  readonly values: Float64Array;
  /** Texture coordinates in the palette. */
  readonly colours: Float32Array;
  readonly triangles: Uint32Array;
  readonly lines: Uint32Array;
  readonly range: Range;
  readonly isFlat: boolean;
  readonly isClipped: boolean;
  /** The factor on the displacement; none if the field is a scalar, which is raised as a relief instead. */
  readonly scale?: number;
}

interface Face {
  readonly ring: Int32Array;
  readonly parent: number;
  readonly normal: Vector3;
}

function pointsOf({ mesh: { dimension: d, vertices } }: Dataset, ring: Int32Array): Vector3[] {
  return Array.from(ring, (v) => new Vector3(vertices[d * v], vertices[d * v + 1], d === 3 ? vertices[d * v + 2] : 0));
}

/** The cells of a plane mesh, or the faces of a solid that have one shown cell. */
function facesOf(dataset: Dataset, isKept: readonly boolean[]): Face[] {
  const { mesh, parents } = dataset;
  const face = (ring: Int32Array, cell: number): Face => {
    const [first, ...rest] = pointsOf(dataset, ring),
      normal = new Vector3();
    for (const point of rest) point.sub(first);
    for (let k = 1; k < rest.length; k++) normal.add(rest[k - 1].cross(rest[k]));
    return { ring, parent: parents?.[cell] ?? cell, normal: normal.normalize() };
  };
  if (mesh.dimension === 2)
    return Array.from({ length: mesh.cellCount }, (_, cell) => face(listAt(mesh.cells, cell), cell));
  const isShown = (cell: number): boolean => cell >= 0 && isKept[parents?.[cell] ?? cell],
    faces: Face[] = [];
  for (let facet = 0; facet < mesh.facetCount; facet++) {
    const [a, b] = mesh.facetCells.subarray(2 * facet, 2 * facet + 2);
    if (isShown(a) !== isShown(b)) faces.push(face(listAt(mesh.facets, facet), isShown(a) ? a : b));
  }
  return faces;
}

function trianglesOf(dataset: Dataset, { ring, normal }: Face): number[] {
  if (ring.length === 3) return [...ring];
  const across = new Vector3(Number(Math.abs(normal.x) < 0.9), Number(Math.abs(normal.x) >= 0.9), 0).cross(normal),
    along = normal.clone().cross(across);
  const flat = pointsOf(dataset, ring).map((point) => new Vector2(point.dot(across), point.dot(along)));
  return ShapeUtils.triangulateShape(flat, [])
    .flat()
    .map((k) => ring[k]);
}

/** Every edge, but for those that only subdivide a face of the outline. */
function linesOf({ mesh, parents }: Dataset, faces: readonly Face[]): Uint32Array {
  const edges = new Map<number, Face>(),
    count = mesh.vertexCount;
  for (const face of faces) {
    face.ring.forEach((a, k) => {
      const b = face.ring[(k + 1) % face.ring.length],
        key = Math.min(a, b) * count + Math.max(a, b),
        other = edges.get(key);
      if (parents && other?.parent === face.parent && Math.abs(other.normal.dot(face.normal)) > 0.9999)
        edges.delete(key);
      else edges.set(key, face);
    });
  }
  return Uint32Array.from([...edges.keys()].flatMap((key) => [Math.floor(key / count), key % count]));
}

/** A displacement that can be seen is drawn as it is; any other is scaled to a twelfth of the mesh. */
function scaleOf(movement: Float64Array, diagonal: number, isMode: boolean): number {
  const share = movement.reduce((largest, each) => Math.max(largest, Math.abs(each)), 0) / diagonal;
  return share === 0 || (!isMode && share > 0.04 && share < 1.5) ? 1 : Number((1 / 12 / share).toPrecision(2));
}

export function surfaceOf(dataset: Dataset, options: SurfaceOptions): Surface {
  const { field, isDeformed, axis, level } = options,
    { outline = dataset.mesh } = dataset,
    {
      dimension: d,
      vertices,
      vertexCount,
      bounds: { min, max },
    } = dataset.mesh;
  const isKept = Array.from(
    { length: d === 3 ? outline.cellCount : 0 },
    (_, cell) => outline.cellCentre(cell)[axis] <= level,
  );
  const values = scalarsOf(dataset, field),
    range = rangeOf(dataset, values),
    faces = facesOf(dataset, isKept);
  const diagonal = Math.hypot(...max.map((x, k) => x - min[k])),
    movement = movementOf(dataset, field);
  const scale = movement && (dataset.deformed || scaleOf(movement, diagonal, /^mode\d+$/.test(field))),
    isRelief = isDeformed && !movement && d === 2;
  const positions = new Float32Array(3 * vertexCount),
    colours = new Float32Array(2 * vertexCount);
  for (let v = 0; v < vertexCount; v++) {
    colours[2 * v] = shareOf(values[v], range);
    for (let k = 0; k < d; k++) {
      const moved = isDeformed && movement && scale ? scale * movement[d * v + k] : 0;
      positions[3 * v + k] = (vertices[d * v + k] + moved - (min[k] + max[k]) / 2) / diagonal;
    }
    if (isRelief) positions.set([0.25 * Math.min(1, colours[2 * v]), -positions[3 * v + 1]], 3 * v + 1);
  }
  const triangles = Uint32Array.from(faces.flatMap((face) => trianglesOf(dataset, face)));
  return {
    positions,
    points: vertices,
    values,
    colours,
    triangles,
    lines: linesOf(dataset, faces),
    range,
    isFlat: d === 2 && !isRelief,
    isClipped: isKept.includes(false),
    scale,
  };
}

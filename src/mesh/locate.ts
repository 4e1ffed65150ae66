import Flatbush from "flatbush";
import { formatPoint, PolytopalError } from "../errors.ts";
import { flatten, type Points, toleranceOf } from "../geometry/points.ts";
import { distanceToPolygon } from "../geometry/polygon.ts";
import { pointAt, type Vector } from "../geometry/vector.ts";
import { listAt } from "../lists.ts";
import { chordFinder } from "./curved-boundary.ts";
import type { Mesh } from "./mesh.ts";
import { distanceToSurface, isInPolyhedron } from "./solid-cells.ts";

const indices = new WeakMap<Float64Array, WeakMap<object, Flatbush>>();

/** The boxes of the cells in x and y, built on first use. */
function indexOf({ vertices, cells, dimension, cellCount }: Mesh): Flatbush {
  const known = indices.get(vertices)?.get(cells);
  if (known) return known;
  const index = new Flatbush(cellCount);
  for (let cell = 0; cell < cellCount; cell++) {
    let minX = Infinity,
      minY = Infinity,
      maxX = -Infinity,
      maxY = -Infinity;
    for (let p = cells.offsets[cell]; p < cells.offsets[cell + 1]; p++) {
      const x = vertices[dimension * cells.items[p]],
        y = vertices[dimension * cells.items[p] + 1];
      minX = Math.min(minX, x);
      minY = Math.min(minY, y);
      maxX = Math.max(maxX, x);
      maxY = Math.max(maxY, y);
    }
    index.add(minX, minY, maxX, maxY);
  }
  index.finish();
  indices.set(vertices, new WeakMap([[cells, index]]));
  return index;
}

function spansHeight({ vertices, cells }: Mesh, cell: number, z: number, tolerance: number): boolean {
  let low = Infinity,
    high = -Infinity;
  for (let p = cells.offsets[cell]; p < cells.offsets[cell + 1]; p++) {
    low = Math.min(low, vertices[3 * cells.items[p] + 2]);
    high = Math.max(high, vertices[3 * cells.items[p] + 2]);
  }
  return low - tolerance <= z && z <= high + tolerance;
}

/** The candidates are the column of cells above and below the point. */
function locateAmongSolids(mesh: Mesh, column: readonly number[], point: Vector, tolerance: number): number {
  const cells = column.filter((cell) => spansHeight(mesh, cell, point[2], tolerance));
  const holder = cells.find((cell) => isInPolyhedron(mesh, cell, point));
  if (holder !== undefined) return holder;
  const distances = cells.map((cell) => distanceToSurface(mesh, cell, point)),
    least = Math.min(...distances);
  return least <= tolerance ? cells[distances.indexOf(least)] : -1;
}

/** The cell of each flat point, or −1 outside. Where cells meet, it is one of them. */
export function locate(mesh: Mesh, points: Float64Array): Int32Array {
  const index = indexOf(mesh),
    tolerance = toleranceOf(mesh.bounds, 1e-9);
  return Int32Array.from({ length: points.length / mesh.dimension }, (_, i) => {
    const x = points[mesh.dimension * i],
      y = points[mesh.dimension * i + 1];
    const candidates = index.search(x - tolerance, y - tolerance, x + tolerance, y + tolerance);
    if (mesh.dimension === 3) return locateAmongSolids(mesh, candidates, pointAt(points, i), tolerance);
    let nearest = -1,
      least = tolerance;
    for (const cell of candidates) {
      const distance = distanceToPolygon(mesh.vertices, listAt(mesh.cells, cell), x, y);
      if (distance === 0) return cell;
      if (distance <= least) [nearest, least] = [cell, distance];
    }
    return nearest;
  });
}

/** The cell of each point, and the flat points. One on a curved boundary moves onto the mesh; any other outside is an error. */
export function locatePoints(place: string, mesh: Mesh, given: Points): [cells: Int32Array, points: Float64Array] {
  const { dimension, bounds } = mesh,
    flat = flatten(place, given, dimension),
    cells = locate(mesh, flat);
  if (!cells.includes(-1)) return [cells, flat];
  const points = flat.slice(),
    ontoChord = dimension === 2 ? chordFinder(mesh) : undefined;
  cells.forEach((cell, i) => {
    if (cell >= 0) return;
    const point = flat.subarray(i * dimension, (i + 1) * dimension),
      foot = ontoChord?.(point[0], point[1]);
    if (!foot)
      throw new PolytopalError(
        "invalid-input",
        `${place}[${i}]: ${formatPoint(point)} is outside the mesh, which spans ${formatPoint(bounds.min)} to ${formatPoint(bounds.max)}`,
      );
    cells[i] = foot.cell;
    points.set(foot.point, 2 * i);
  });
  return [cells, points];
}

/** Faces in space. A warped face is the fan of triangles about its vertex mean. */
import type { Ring } from "./polygon.ts";
import { cross, dot, minus, norm, plus, pointAt, times, unit, type Vector } from "./vector.ts";

export function vertexMean(points: Float64Array, dimension: number, ring: Ring): number[] {
  const mean: number[] = [];
  for (let k = 0; k < dimension; k++) {
    const first = points[dimension * ring[0] + k];
    let sum = 0;
    for (let i = 1; i < ring.length; i++) sum += points[dimension * ring[i] + k] - first;
    mean.push(first + sum / ring.length);
  }
  return mean;
}

/** The signed volume of the cone from a vertex to a face: a third of (mean − apex) · vector area. */
export function coneVolume(xyz: Float64Array, apex: number, ring: Ring, start = 0, end = ring.length): number {
  const ox = xyz[3 * apex],
    oy = xyz[3 * apex + 1],
    oz = xyz[3 * apex + 2],
    last = 3 * ring[end - 1];
  let ax = xyz[last] - ox,
    ay = xyz[last + 1] - oy,
    az = xyz[last + 2] - oz;
  let nx = 0,
    ny = 0,
    nz = 0,
    mx = 0,
    my = 0,
    mz = 0;
  for (let p = start; p < end; p++) {
    const bx = xyz[3 * ring[p]] - ox,
      by = xyz[3 * ring[p] + 1] - oy,
      bz = xyz[3 * ring[p] + 2] - oz;
    nx += ay * bz - az * by;
    ny += az * bx - ax * bz;
    nz += ax * by - ay * bx;
    mx += ax = bx;
    my += ay = by;
    mz += az = bz;
  }
  return (mx * nx + my * ny + mz * nz) / (6 * (end - start));
}

/** The normal of a face times its area. */
export function vectorArea(xyz: Float64Array, ring: Ring): Vector {
  const first = pointAt(xyz, ring[0]);
  let area: Vector = [0, 0, 0];
  for (let k = 2; k < ring.length; k++)
    area = plus(area, cross(minus(pointAt(xyz, ring[k - 1]), first), minus(pointAt(xyz, ring[k]), first)), 0.5);
  return area;
}

/** The triangles of a face's fan, relative to a point. */
export function fanAbout(xyz: Float64Array, ring: Ring, point: Vector): [centre: Vector, a: Vector, b: Vector][] {
  const corners = Array.from(ring, (vertex) => minus(pointAt(xyz, vertex), point));
  const centre = times(
    1 / ring.length,
    corners.reduce((sum, corner) => plus(sum, corner)),
  );
  return corners.map((corner, k) => [centre, corner, corners[(k + 1) % ring.length]]);
}

/** The signed solid angle of a triangle at the origin (van Oosterom and Strackee 1983). */
export function solidAngle(a: Vector, b: Vector, c: Vector): number {
  return (
    2 *
    Math.atan2(
      dot(a, cross(b, c)),
      norm(a) * norm(b) * norm(c) + dot(a, b) * norm(c) + dot(b, c) * norm(a) + dot(c, a) * norm(b),
    )
  );
}

function distanceToEdge(a: Vector, b: Vector): number {
  const edge = minus(b, a);
  return norm(plus(a, edge, Math.max(0, Math.min(1, -dot(a, edge) / dot(edge, edge) || 0))));
}

/** From the origin to a face's fan. Triangles that fold back, as in a face that is not star-shaped, cancel those they cover. */
export function distanceToFan(fan: readonly [Vector, Vector, Vector][]): number {
  const areas = fan.map(([centre, a, b]) => cross(minus(a, centre), minus(b, centre))),
    whole = areas.reduce((sum, area) => plus(sum, area));
  const isFolded = areas.some((area) => !(dot(area, whole) > 0));
  let least = Infinity,
    winding = 0;
  fan.forEach(([centre, a, b], k) => {
    const sides = [cross(centre, a), cross(a, b), cross(b, centre)];
    least = Math.min(least, distanceToEdge(a, b), isFolded ? Infinity : distanceToEdge(centre, a));
    if (isFolded)
      winding += Math.atan2(dot(sides[1], unit(whole)), dot(a, b) - dot(a, unit(whole)) * dot(b, unit(whole)));
    else if (sides.every((side) => dot(side, areas[k]) >= 0))
      least = Math.min(least, Math.abs(dot(centre, unit(areas[k]))));
  });
  return winding > Math.PI ? Math.min(least, Math.abs(dot(fan[0][0], unit(whole)))) : least;
}

/** Whether each triangle of a face's fan is the right way up, and looks away from a point; or towards it, with side −1. */
export function seesFace(xyz: Float64Array, ring: Ring, point: Vector, side = 1): boolean {
  const [x, y, z] = vertexMean(xyz, 3, ring),
    [wx, wy, wz] = vectorArea(xyz, ring),
    dx = side * (x - point[0]),
    dy = side * (y - point[1]),
    dz = side * (z - point[2]);
  for (let k = 0, a = 3 * ring[ring.length - 1]; k < ring.length; a = 3 * ring[k++]) {
    const b = 3 * ring[k],
      ax = xyz[a] - x,
      ay = xyz[a + 1] - y,
      az = xyz[a + 2] - z,
      ex = xyz[b] - xyz[a],
      ey = xyz[b + 1] - xyz[a + 1],
      ez = xyz[b + 2] - xyz[a + 2];
    const nx = ay * ez - az * ey,
      ny = az * ex - ax * ez,
      nz = ax * ey - ay * ex;
    // Twice the margin below which the kernels give up a face's fan.
    const margin = 4e-6 * Math.sqrt(ex * ex + ey * ey + ez * ez) * (wx * wx + wy * wy + wz * wz) ** 0.75;
    if (!(
      nx * wx + ny * wy + nz * wz > margin &&
      nx * dx + ny * dy + nz * dz > 1e-7 * Math.sqrt((nx * nx + ny * ny + nz * nz) * (dx * dx + dy * dy + dz * dz))
    ))
      return false;
  }
  return true;
}

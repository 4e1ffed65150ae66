import { nextEdge, previousEdge, triangleOf } from "../geometry/delaunay.ts";
import { turn } from "../geometry/polygon.ts";
import { ListBuilder, type Lists } from "../lists.ts";
import { dotAt, type Triangles } from "./triangles.ts";

/** Each circumcentre, relative to the triangle's first corner. */
function circumcentres({ vertices: xy, triangles }: Triangles): Float64Array {
  const centres = new Float64Array((2 * triangles.length) / 3);
  for (let t = 0; 3 * t < triangles.length; t++) {
    const a = triangles[3 * t],
      b = triangles[3 * t + 1],
      c = triangles[3 * t + 2],
      scale = 0.5 / turn(xy, a, b, c);
    const toB = scale * dotAt(xy, a, b, b),
      toC = scale * dotAt(xy, a, c, c);
    centres[2 * t] = toB * (xy[2 * c + 1] - xy[2 * a + 1]) - toC * (xy[2 * b + 1] - xy[2 * a + 1]);
    centres[2 * t + 1] = toC * (xy[2 * b] - xy[2 * a]) - toB * (xy[2 * c] - xy[2 * a]);
  }
  return centres;
}

/** For each triangle, the natural neighbours of all its points: the corners of the triangles whose circumcircles cut into it. */
export function neighboursOfCells(mesh: Triangles): Lists {
  const { vertices: xy, triangles, twins } = mesh,
    centres = circumcentres(mesh),
    builder = new ListBuilder(),
    pending: number[] = [];
  const listedIn = new Int32Array(xy.length / 2).fill(-1),
    reachedFrom = new Int32Array(triangles.length / 3).fill(-1);
  /** Whether the power of some point between a and b, with respect to a triangle's circumcircle, is negative. */
  const cuts = (t: number, a: number, b: number): boolean => {
    const corner = triangles[3 * t],
      cx = centres[2 * t],
      cy = centres[2 * t + 1];
    const x = xy[2 * a] - xy[2 * corner],
      y = xy[2 * a + 1] - xy[2 * corner + 1],
      dx = xy[2 * b] - xy[2 * a],
      dy = xy[2 * b + 1] - xy[2 * a + 1];
    const squared = dx * dx + dy * dy,
      slope = (x - cx) * dx + (y - cy) * dy,
      s = Math.max(0, Math.min(1, -slope / squared));
    return x * (x - 2 * cx) + y * (y - 2 * cy) + s * (2 * slope + s * squared) < -1e-13 * squared;
  };
  for (let t = 0; 3 * t < triangles.length; t++) {
    for (let e = 3 * t; e < 3 * t + 3; e++) {
      builder.push(triangles[e]);
      listedIn[triangles[e]] = t;
    }
    for (let e = 3 * t; e < 3 * t + 3; e++) {
      reachedFrom[t] = e;
      for (let twin: number | undefined = twins[e]; twin !== undefined; twin = pending.pop()) {
        if (
          twin < 0 ||
          reachedFrom[triangleOf(twin)] === e ||
          !cuts(triangleOf(twin), triangles[e], triangles[nextEdge(e)])
        )
          continue;
        const apex = triangles[previousEdge(twin)];
        if (listedIn[apex] !== t) builder.push(apex);
        listedIn[apex] = t;
        reachedFrom[triangleOf(twin)] = e;
        pending.push(twins[nextEdge(twin)], twins[previousEdge(twin)]);
      }
    }
    builder.close();
  }
  return builder.finish();
}

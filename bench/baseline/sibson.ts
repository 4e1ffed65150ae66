/** Sibson interpolation in plain TypeScript: the same walk, stored kites and cavity sums, one point at a time. */
import { nextEdge, previousEdge } from "../../src/geometry/delaunay.ts";
import { cotangent, dotAt, type Triangles } from "../../src/natural/triangles.ts";

/** For points strictly inside the hull, each near the last. */
export function plainSibson(mesh: Triangles, values: Float64Array): (points: Float64Array) => Float64Array {
  const { vertices: xy, triangles, twins } = mesh,
    stack = new Int32Array(1024);
  const part = (e: number): number =>
    cotangent(mesh, e) * dotAt(xy, triangles[e], triangles[nextEdge(e)], triangles[nextEdge(e)]);
  const kites = new Float64Array(triangles.length).map((_, e) => part(e) + part(previousEdge(e)));
  const next = triangles.map((_, e) => nextEdge(e));
  return (points) => {
    const results = new Float64Array(points.length / 2);
    for (let i = 0, base = 0; i < results.length; i++) {
      const x = points[2 * i],
        y = points[2 * i + 1];
      for (;;) {
        const a = 2 * triangles[base],
          b = 2 * triangles[base + 1],
          c = 2 * triangles[base + 2];
        const ax = xy[a] - x,
          ay = xy[a + 1] - y,
          bx = xy[b] - x,
          by = xy[b + 1] - y,
          cx = xy[c] - x,
          cy = xy[c + 1] - y;
        const exit = ax * by < ay * bx ? 0 : bx * cy < by * cx ? 1 : cx * ay < cy * ax ? 2 : -1;
        if (exit < 0) break;
        base = twins[base + exit] - (twins[base + exit] % 3);
      }
      let area = 0,
        sum = 0,
        top = 0;
      for (let e = base; e < base + 3; e++) {
        area += kites[e];
        sum += kites[e] * values[triangles[e]];
        stack[top++] = e;
      }
      while (top > 0) {
        const e = stack[--top],
          a = triangles[e],
          b = triangles[next[e]],
          twin = twins[e];
        const ax = xy[2 * a] - x,
          ay = xy[2 * a + 1] - y,
          bx = xy[2 * b] - x,
          by = xy[2 * b + 1] - y;
        const aa = ax * ax + ay * ay,
          bb = bx * bx + by * by,
          cross = ax * by - ay * bx;
        if (twin >= 0) {
          const atA = next[twin],
            atC = next[atA],
            c = triangles[atC],
            cx = xy[2 * c] - x,
            cy = xy[2 * c + 1] - y;
          if (aa * (cx * by - cy * bx) + bb * (ax * cy - ay * cx) > (cx * cx + cy * cy) * cross) {
            area += kites[twin] + kites[atA] + kites[atC];
            sum += kites[twin] * values[b] + kites[atA] * values[a] + kites[atC] * values[c];
            stack[top++] = atA;
            stack[top++] = atC;
            continue;
          }
        }
        const ab = ax * bx + ay * by,
          far = (aa + bb - 2 * ab) * ab,
          perCross = 1 / cross;
        const lostA = (far + aa * (bb - ab)) * perCross,
          lostB = (far + bb * (aa - ab)) * perCross;
        area -= lostA + lostB;
        sum -= lostA * values[a] + lostB * values[b];
      }
      results[i] = sum / area;
    }
    return results;
  };
}

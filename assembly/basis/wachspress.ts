import { scratchBytes } from "../dense/scratch";
import { add, addMul, cross2, dot2, inverse, mul, splat, sub } from "../dense/simd";
import { Polygon } from "../geometry/polygon";
import { Table } from "../table/table";

/** A vertex, for a pair of points: the line n · x = level of the edge that starts there, and its w and ∇w / w. */
@unmanaged
class Corner {
  normalX: v128;
  normalY: v128;
  level: v128;
  weight: v128;
  logX: v128;
  logY: v128;

  @inline at(a: i32): Corner {
    return changetype<Corner>(changetype<usize>(this) + <usize>a * offsetof<Corner>());
  }
}

function cornersOf(polygon: Polygon): Corner {
  const corners = changetype<Corner>(scratchBytes(<u64>polygon.size * offsetof<Corner>()));
  for (let a = 0; a < polygon.size; a++) {
    const corner = corners.at(a),
      nx = polygon.normalX(a),
      ny = polygon.normalY(a);
    corner.normalX = splat(nx);
    corner.normalY = splat(ny);
    corner.level = splat(nx * polygon.x[a] + ny * polygon.y[a]);
  }
  return corners;
}

/**
 * Wachspress coordinates inside a strictly convex polygon (Floater, Gillette and Sukumar 2014). With p = n / h for an
 * edge at distance h, a vertex between edges p and r has w = p × r and ∇w = w (p + r).
 */
export function wachspress(polygon: Polygon, table: Table): void {
  const stride = table.stride,
    first = cornersOf(polygon),
    end = first.at(polygon.size),
    last = first.at(polygon.size - 1);
  for (let q = 0; q < stride; q += 2) {
    const x = table.points.pair(q),
      y = table.points.pair(stride + q);
    const lastScale = inverse(sub(last.level, dot2(last.normalX, last.normalY, x, y)));
    let px = mul(last.normalX, lastScale),
      py = mul(last.normalY, lastScale),
      sum = splat(0),
      sumX = sum,
      sumY = sum;
    for (let corner = first; corner != end; corner = corner.at(1)) {
      const nx = corner.normalX,
        ny = corner.normalY,
        scale = inverse(sub(corner.level, dot2(nx, ny, x, y)));
      const rx = mul(nx, scale),
        ry = mul(ny, scale),
        w = cross2(px, py, rx, ry),
        logX = add(px, rx),
        logY = add(py, ry);
      corner.weight = w;
      corner.logX = logX;
      corner.logY = logY;
      sum = add(sum, w);
      sumX = addMul(sumX, w, logX);
      sumY = addMul(sumY, w, logY);
      px = rx;
      py = ry;
    }
    // ∇φ = φ (∇w / w − Σ φ ∇w / w)
    const perSum = inverse(sum),
      meanX = mul(sumX, perSum),
      meanY = mul(sumY, perSum);
    let value = table.values.from(q),
      slopeX = table.gradients.from(q);
    for (
      let corner = first;
      corner != end;
      corner = corner.at(1), value = value.from(stride), slopeX = slopeX.from(2 * stride)
    ) {
      const phi = mul(corner.weight, perSum);
      value.setPair(0, phi);
      slopeX.setPair(0, mul(phi, sub(corner.logX, meanX)));
      slopeX.setPair(stride, mul(phi, sub(corner.logY, meanY)));
    }
  }
}

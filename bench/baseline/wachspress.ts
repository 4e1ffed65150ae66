import { MAX_VERTICES, type PlainTable } from "./table.ts";

const lines = new Float64Array(3 * MAX_VERTICES);

export function plainWachspress({
  size: n,
  count,
  x,
  y,
  pointX,
  pointY,
  values,
  gradientX,
  gradientY,
}: PlainTable): void {
  for (let a = 0; a < n; a++) {
    lines[3 * a] = y[a + 1] - y[a];
    lines[3 * a + 1] = x[a] - x[a + 1];
    lines[3 * a + 2] = lines[3 * a] * x[a] + lines[3 * a + 1] * y[a];
  }
  const lastX = lines[3 * n - 3],
    lastY = lines[3 * n - 2],
    lastLevel = lines[3 * n - 1];
  for (let q = 0, row = 0; q < count; q++, row += n) {
    const u = pointX[q],
      v = pointY[q],
      lastScale = 1 / (lastLevel - lastX * u - lastY * v);
    let px = lastX * lastScale,
      py = lastY * lastScale,
      sum = 0,
      sumX = 0,
      sumY = 0;
    for (let a = 0; a < n; a++) {
      const nx = lines[3 * a],
        ny = lines[3 * a + 1],
        scale = 1 / (lines[3 * a + 2] - nx * u - ny * v);
      const rx = nx * scale,
        ry = ny * scale,
        w = px * ry - py * rx;
      sum += values[row + a] = w;
      sumX += gradientX[row + a] = w * (px + rx);
      sumY += gradientY[row + a] = w * (py + ry);
      px = rx;
      py = ry;
    }
    for (let at = row, scale = 1 / sum; at < row + n; at++) {
      const phi = (values[at] *= scale);
      gradientX[at] = (gradientX[at] - phi * sumX) * scale;
      gradientY[at] = (gradientY[at] - phi * sumY) * scale;
    }
  }
}

/** Mean value, discrete harmonic and mapped Laplace functions in plain TypeScript. */
import type { Rule } from "../../src/space/rules.ts";
import { MAX_VERTICES, PlainTable } from "./table.ts";
import { plainWachspress } from "./wachspress.ts";

const [sx, sy, lengths, perLengths, tangents, tangentX, tangentY] = Array.from(
  { length: 7 },
  () => new Float64Array(MAX_VERTICES + 1),
);

function normalise(
  { size: n, values, gradientX, gradientY }: PlainTable,
  row: number,
  sum: number,
  sumX: number,
  sumY: number,
): void {
  for (let at = row, scale = 1 / sum; at < row + n; at++) {
    const phi = (values[at] *= scale);
    gradientX[at] = (gradientX[at] - phi * sumX) * scale;
    gradientY[at] = (gradientY[at] - phi * sumY) * scale;
  }
}

export function plainMeanValue(table: PlainTable): void {
  const { size: n, count, x, y, pointX, pointY, values, gradientX, gradientY } = table;
  for (let q = 0, row = 0; q < count; q++, row += n) {
    for (let a = 0; a < n; a++) {
      const u = (sx[a] = x[a] - pointX[q]),
        v = (sy[a] = y[a] - pointY[q]);
      perLengths[a] = 1 / (lengths[a] = Math.sqrt(u * u + v * v));
    }
    for (let b = 0, a = n - 1; b < n; a = b++) {
      const sine = sx[a] * sy[b] - sy[a] * sx[b],
        cosine = sx[a] * sx[b] + sy[a] * sy[b],
        product = lengths[a] * lengths[b];
      const t = (tangents[a] = cosine < 0 ? (product - cosine) / sine : sine / (product + cosine)),
        slope = 0.5 + 0.5 * t * t;
      const perS = perLengths[a] * perLengths[a],
        perR = perLengths[b] * perLengths[b];
      tangentX[a] = slope * (sy[b] * perR - sy[a] * perS);
      tangentY[a] = slope * (sx[a] * perS - sx[b] * perR);
    }
    let sum = 0,
      sumX = 0,
      sumY = 0;
    for (let a = 0, before = n - 1; a < n; before = a++) {
      const per = perLengths[a],
        w = (tangents[before] + tangents[a]) * per,
        radial = w * per;
      sum += values[row + a] = w;
      sumX += gradientX[row + a] = (tangentX[before] + tangentX[a] + radial * sx[a]) * per;
      sumY += gradientY[row + a] = (tangentY[before] + tangentY[a] + radial * sy[a]) * per;
    }
    normalise(table, row, sum, sumX, sumY);
  }
}

/** Each edge e gives its ends the cotangents of the opposite angles: e · r / S and −e · s / S. */
export function plainDiscreteHarmonic(table: PlainTable): void {
  const { size: n, count, x, y, pointX, pointY, values, gradientX, gradientY } = table;
  for (let q = 0, row = 0; q < count; q++, row += n) {
    let sum = 0,
      sumX = 0,
      sumY = 0,
      carried = 0,
      carriedX = 0,
      carriedY = 0;
    for (let a = 0; a < n; a++) {
      const ex = x[a + 1] - x[a],
        ey = y[a + 1] - y[a],
        u = x[a] - pointX[q],
        v = y[a] - pointY[q];
      const perSine = 1 / (u * ey - v * ex),
        along = u * ex + v * ey,
        end = -along * perSine,
        start = (ex * ex + ey * ey) * perSine - end;
      sum += values[row + a] = carried + start;
      sumX += gradientX[row + a] = carriedX + (start * ey - ex) * perSine;
      sumY += gradientY[row + a] = carriedY - (start * ex + ey) * perSine;
      carried = end;
      carriedX = (end * ey + ex) * perSine;
      carriedY = (ey - end * ex) * perSine;
    }
    values[row] += carried;
    gradientX[row] += carriedX;
    gradientY[row] += carriedY;
    normalise(table, row, sum + carried, sumX + carriedX, sumY + carriedY);
  }
}

/** Gives the function that maps tables on the regular polygons, which are made once. */
export function plainLaplace(rule: Rule): (table: PlainTable) => void {
  const references = Array.from({ length: MAX_VERTICES + 1 }, (_, n) => {
    const reference = new PlainTable(rule),
      turn = (2 * Math.PI) / n;
    const vertices = Float64Array.from({ length: 2 * n }, (_, i) => (i & 1 ? Math.sin : Math.cos)((i >> 1) * turn));
    if (n < 3) return reference;
    reference.open({ vertices, cells: { offsets: Int32Array.of(0, n), items: Int32Array.from(Array(n).keys()) } }, 0);
    plainWachspress(reference);
    return reference;
  });
  return ({ size: n, count, x, y, pointX, pointY, weights, values, gradientX, gradientY }) => {
    const { weights: shares, values: phi, gradientX: du, gradientY: dv } = references[n];
    for (let q = 0, row = 0; q < count; q++, row += n) {
      let px = 0,
        py = 0,
        xu = 0,
        yu = 0,
        xv = 0,
        yv = 0;
      for (let a = 0, at = row; a < n; a++, at++) {
        px += phi[at] * x[a];
        py += phi[at] * y[a];
        xu += du[at] * x[a];
        yu += du[at] * y[a];
        xv += dv[at] * x[a];
        yv += dv[at] * y[a];
      }
      const determinant = xu * yv - yu * xv,
        scale = 1 / determinant,
        ux = yv * scale,
        uy = xv * scale,
        vx = yu * scale,
        vy = xu * scale;
      pointX[q] = px;
      pointY[q] = py;
      weights[q] = determinant * shares[q];
      for (let at = row; at < row + n; at++) {
        values[at] = phi[at];
        gradientX[at] = du[at] * ux - dv[at] * vx;
        gradientY[at] = dv[at] * vy - du[at] * uy;
      }
    }
  };
}

import { MAX_VERTICES, type PlainTable } from "./table.ts";

const [defectX, defectY] = [0, 1].map(() => new Float64Array(MAX_VERTICES));

function correctGradients({ size: n, count, x, y, area, weights, gradientX, gradientY }: PlainTable): void {
  for (let a = 0, before = n - 1; a < n; before = a++) {
    let sumX = 0,
      sumY = 0;
    for (let q = 0, at = a; q < count; q++, at += n) {
      sumX += weights[q] * gradientX[at];
      sumY += weights[q] * gradientY[at];
    }
    const ex = (defectX[a] = ((y[a + 1] - y[before]) / 2 - sumX) / area),
      ey = (defectY[a] = ((x[before] - x[a + 1]) / 2 - sumY) / area);
    for (let at = a; at < n * count; at += n) {
      gradientX[at] += ex;
      gradientY[at] += ey;
    }
  }
}

/** The projected plane-elastic stiffness of a filled table, node by node. Four sums per pair of nodes stay in registers. */
export function plainStiffness(table: PlainTable, lambda: number, mu: number, matrix: Float64Array): void {
  correctGradients(table);
  const { size: n, count, area, weights, gradientX, gradientY } = table,
    width = 2 * n;
  for (let a = 0; a < n; a++) {
    for (let b = 0; b <= a; b++) {
      let xx = 0,
        xy = 0,
        yx = 0,
        yy = 0;
      for (let q = 0, row = 0; q < count; q++, row += n) {
        const ax = weights[q] * gradientX[row + a],
          ay = weights[q] * gradientY[row + a],
          bx = gradientX[row + b],
          by = gradientY[row + b];
        xx += ax * bx;
        xy += ax * by;
        yx += ay * bx;
        yy += ay * by;
      }
      const diagonal = mu * (xx + yy + 2 * area * (defectX[a] * defectX[b] + defectY[a] * defectY[b]));
      const ab = 2 * a * width + 2 * b,
        ba = 2 * b * width + 2 * a;
      matrix[ab] = matrix[ba] = (lambda + mu) * xx + diagonal;
      matrix[ab + 1] = matrix[ba + width] = lambda * xy + mu * yx;
      matrix[ab + width] = matrix[ba + 1] = lambda * yx + mu * xy;
      matrix[ab + width + 1] = matrix[ba + width + 1] = (lambda + mu) * yy + diagonal;
    }
  }
}

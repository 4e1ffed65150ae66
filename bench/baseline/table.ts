/** A polygon and its cell table in plain TypeScript, reused from cell to cell. Rows run over the functions. */
import type { Mesh } from "../../src/index.ts";
import type { Rule } from "../../src/space/rules.ts";

export const MAX_VERTICES = 16;

export class PlainTable {
  size = 0;
  count = 0;
  area = 0;
  /** About the centroid, with the first vertex repeated at the end. */
  readonly x = new Float64Array(MAX_VERTICES + 1);
  readonly y = new Float64Array(MAX_VERTICES + 1);
  readonly pointX: Float64Array;
  readonly pointY: Float64Array;
  readonly weights: Float64Array;
  /** [point][function] */
  readonly values: Float64Array;
  readonly gradientX: Float64Array;
  readonly gradientY: Float64Array;
  private readonly rule: Float64Array;

  constructor({ weights, coordinates: [u, v] }: Rule) {
    const points = MAX_VERTICES * weights.length;
    this.rule = Float64Array.from(weights.flatMap((w, q) => [u[q], v[q], w]));
    [this.pointX, this.pointY, this.weights] = [0, 1, 2].map(() => new Float64Array(points));
    [this.values, this.gradientX, this.gradientY] = [0, 1, 2].map(() => new Float64Array(2 * points * MAX_VERTICES));
  }

  /** Centres a cell and lays the rule on its fan. */
  open({ vertices, cells }: Pick<Mesh, "vertices" | "cells">, cell: number): void {
    const { x, y, rule, pointX, pointY, weights } = this,
      start = cells.offsets[cell],
      n = cells.offsets[cell + 1] - start,
      first = cells.items[start];
    for (let a = 0; a < n; a++) {
      x[a] = vertices[2 * cells.items[start + a]] - vertices[2 * first];
      y[a] = vertices[2 * cells.items[start + a] + 1] - vertices[2 * first + 1];
    }
    x[n] = y[n] = 0;
    let twiceArea = 0,
      momentX = 0,
      momentY = 0,
      q = 0;
    for (let a = 1; a + 1 < n; a++) {
      const cross = x[a] * y[a + 1] - y[a] * x[a + 1];
      twiceArea += cross;
      momentX += cross * (x[a] + x[a + 1]);
      momentY += cross * (y[a] + y[a + 1]);
    }
    const centreX = momentX / (3 * twiceArea),
      centreY = momentY / (3 * twiceArea);
    for (let a = 0; a <= n; a++) {
      x[a] -= centreX;
      y[a] -= centreY;
    }
    for (let a = 0; a < n; a++) {
      const area = (x[a] * y[a + 1] - y[a] * x[a + 1]) / 2;
      for (let k = 0; k < rule.length; k += 3, q++) {
        pointX[q] = rule[k] * x[a] + rule[k + 1] * x[a + 1];
        pointY[q] = rule[k] * y[a] + rule[k + 1] * y[a + 1];
        weights[q] = rule[k + 2] * area;
      }
    }
    this.size = n;
    this.count = q;
    this.area = twiceArea / 2;
  }
}

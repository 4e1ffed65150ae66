/** A picture of one shape function on one polygon in the unit square. */
import { barycentric, Mesh, runProblem } from "polytopal";
import { BANDS, PALETTE, type Range, shareOf } from "../colours.ts";

export interface ShapeRequest {
  readonly polygon: readonly (readonly number[])[];
  readonly element: { readonly type: string; readonly order?: number };
  readonly index: number;
}

export interface ShapePicture {
  readonly image: ImageData;
  readonly range: Range;
  /** How many functions the element has on this polygon. */
  readonly count: number;
}

const STEPS = 128,
  PIXELS_PER_STEP = 7,
  NODES = STEPS + 1;

function isInside(polygon: ShapeRequest["polygon"], x: number, y: number): boolean {
  return polygon.reduce((isIn, [ax, ay], k) => {
    const [bx, by] = polygon[(k + 1) % polygon.length];
    return ay > y !== by > y && x < ax + ((y - ay) * (bx - ax)) / (by - ay) ? !isIn : isIn;
  }, false);
}

/** A shape function is the field on a mesh of one cell whose coefficients are all 0 but one. */
function evaluate({ polygon, element, index }: ShapeRequest, points: number[]): [values: Float64Array, count: number] {
  if (element.type === "discreteHarmonic") {
    const { values } = barycentric(polygon, points, { method: element.type }),
      n = polygon.length;
    return [values.filter((_, k) => k % n === Math.min(index, n - 1)), n];
  }
  const mesh = Mesh.from({ vertices: polygon, cells: [polygon.map((_, k) => k)] });
  const { solution } = runProblem({ mesh, element, physics: { type: "diffusion", reaction: 1 } });
  solution.coefficients.fill(0)[Math.min(index, solution.unknowns - 1)] = 1;
  return [solution.evaluate(points), solution.unknowns];
}

/** Continues the values linearly to the nodes next to known ones, so that the picture reaches the polygon's edges. */
function widened(grid: Float64Array): Float64Array {
  return grid.map((value, node) => {
    if (!Number.isNaN(value)) return value;
    const guesses = [1, -1, NODES, -NODES]
      .map((step) => 2 * grid[node + step] - grid[node + 2 * step])
      .filter(Number.isFinite);
    return guesses.reduce((sum, guess) => sum + guess, 0) / guesses.length;
  });
}

export function shapePicture(request: ShapeRequest): ShapePicture {
  const pointAt = (node: number): [number, number] => [(node % NODES) / STEPS, Math.floor(node / NODES) / STEPS];
  const inside = Array.from({ length: NODES ** 2 }, (_, node) => node).filter((node) =>
    isInside(request.polygon, ...pointAt(node)),
  );
  const [values, count] = evaluate(request, inside.flatMap(pointAt)),
    known = new Float64Array(NODES ** 2).fill(NaN);
  inside.forEach((node, k) => (known[node] = values[k]));
  const range = {
    low: Math.min(0, ...values),
    high: Math.max(Number(request.index < request.polygon.length), ...values),
  };
  const grid = widened(widened(widened(known))).map((value) => BANDS * shareOf(value, range));
  const size = STEPS * PIXELS_PER_STEP,
    image = new ImageData(size, size),
    pixels = new Uint32Array(image.data.buffer),
    palette = new Uint32Array(PALETTE.buffer);
  for (let pixel = 0; pixel < pixels.length; pixel++) {
    const x = (pixel % size) / PIXELS_PER_STEP,
      y = Math.floor(pixel / size) / PIXELS_PER_STEP;
    const node = Math.floor(y) * NODES + Math.floor(x),
      s = x - Math.floor(x),
      t = y - Math.floor(y);
    const level =
      (1 - t) * ((1 - s) * grid[node] + s * grid[node + 1]) +
      t * ((1 - s) * grid[node + NODES] + s * grid[node + NODES + 1]);
    pixels[pixel] = Number.isNaN(level) ? 0 : palette[Math.max(0, Math.min(BANDS - 1, Math.floor(level)))];
  }
  return { image, range, count };
}

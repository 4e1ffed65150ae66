/** The plane case of `barycentric`. */
import { formatPoint, PolytopalError, quote } from "../errors.ts";
import type { Outline } from "../geometry/outline.ts";
import { boundsOf, toleranceOf } from "../geometry/points.ts";
import { convexity } from "../geometry/polygon.ts";
import { sequence } from "../lists.ts";
import { MAX_CELL_VERTICES } from "../mesh/polygons.ts";
import { barycentricKernels } from "../wasm/generated/barycentric.ts";
import { Arena } from "../wasm/heap.ts";
import type { BarycentricOptions, BarycentricResult, RadialFunction } from "./coordinates.ts";
import { type Demand, demandOf, METHODS, PRIORS } from "./families.ts";

/** Points go through the heap in slices of about this many values, which stay in the cache. */
const SLICE_VALUES = 16384;

function checkDemand({ corners, numbers }: Outline, demand: Demand, needer: string): void {
  const n = numbers.length;
  if (n > MAX_CELL_VERTICES)
    throw new PolytopalError("too-large", `polygon has ${n} vertices, and may have ${MAX_CELL_VERTICES}`);
  const found = convexity(corners, sequence(n));
  if (demand === "simple" || found === "strict" || (found === "weak" && demand === "convex")) return;
  const sineAt = (a: number): number => {
    const [ux, uy, vx, vy] = [(a + 1) % n, (a + n - 1) % n].flatMap((b) =>
      [0, 1].map((k) => corners[2 * b + k] - corners[2 * a + k]),
    );
    return (ux * vy - uy * vx) / (Math.hypot(ux, uy) * Math.hypot(vx, vy));
  };
  const worst = numbers[sequence(n).reduce((best, a) => (sineAt(a) < sineAt(best) ? a : best))];
  const cause = found === "none" ? `is not convex at vertex ${worst}` : `has a straight angle at vertex ${worst}`;
  throw new PolytopalError(
    "unsupported",
    `polygon ${cause}, and ${needer} needs a ${demand} one; use meanValue, maxEntropy or harmonic`,
  );
}

/** The highest order that keeps the dense system at about 900 unknowns. */
function solveHarmonic(arena: Arena, corners: Float64Array): Float64Array {
  const n = corners.length / 2;
  let order = 10;
  while (order > 1 && n * order * (order - 1) > 1800) order--;
  if (n > 500)
    throw new PolytopalError("too-large", `polygon has ${n} vertices, and harmonic takes 500; use meanValue`);
  const solution = arena.doubles(barycentricKernels().harmonicSize(n, order));
  if (!barycentricKernels().prepareHarmonic(corners, n, order, solution))
    throw new PolytopalError("singular", "polygon is too thin for harmonic; use meanValue");
  return solution;
}

/** Writes the user's function and, if wanted, its slope by differences of fourth order, as [point][vertex][2]. */
function tabulateRadial(
  name: string,
  f: RadialFunction,
  { corners, numbers, scale }: Outline,
  points: Float64Array,
  withSlopes: boolean,
  table: Float64Array,
): void {
  const at = (r: number, a: number): number => {
    const value = f(r, numbers[a]);
    if (Number.isFinite(value) && (name !== "prior" || value > 0)) return value;
    const expected = name === "prior" ? "a positive number" : "a finite number";
    throw new PolytopalError(
      "invalid-input",
      `barycentric.${name} must give ${expected}, not ${quote(value)} at the distance ${r} from vertex ${numbers[a]}`,
    );
  };
  for (let q = 0, to = 0; q < points.length; q += 2) {
    for (let a = 0; a < numbers.length; a++, to += 2) {
      const dx = corners[2 * a] - scale * points[q],
        dy = corners[2 * a + 1] - scale * points[q + 1];
      const r = Math.max(Math.sqrt(dx * dx + dy * dy), 1e-16) / scale,
        h = r / 2048;
      table[to] = at(r, a);
      if (withSlopes)
        table[to + 1] = (8 * (at(r + h, a) - at(r - h, a)) - at(r + 2 * h, a) + at(r - 2 * h, a)) / (12 * h * scale);
    }
  }
}

/** The user's column of each function: the vertices as listed, and then the edges that start at them. */
function columnsOf({ numbers, listed }: Outline, order: number): number[] {
  const isReversed = numbers[1] !== 1,
    edges = Array.from(numbers, (number, a) => listed + (isReversed ? numbers[(a + 1) % numbers.length] : number));
  return order === 1 ? [...numbers] : [...numbers, ...edges];
}

export function polygonCoordinates(
  outline: Outline,
  points: Float64Array,
  options: BarycentricOptions,
): BarycentricResult {
  const {
    method = "meanValue",
    gradients: wantsGradients = false,
    order = 1,
    prior = "edge",
    beta = 1,
    weight,
  } = options;
  const isSigned = method === "maxEntropy" && order === 2,
    isSerendipity = order === 2 && !isSigned,
    demand = demandOf(method, prior, order);
  const needer = isSerendipity ? `${method} of order 2` : method === "maxEntropy" ? "this prior" : method;
  checkDemand(outline, isSerendipity ? "strictly convex" : demand, needer);
  const n = outline.numbers.length,
    count = points.length / 2,
    width = order * outline.listed,
    slice = Math.min(count, Math.ceil(SLICE_VALUES / width / 16) * 16);
  const values = new Float64Array(count * width),
    gradients = new Float64Array(wantsGradients ? 2 * values.length : 0);
  const given = typeof prior === "function" ? prior : weight,
    kernels = barycentricKernels();
  using arena = new Arena();
  const recipe = arena.record(),
    corners = arena.doublesOf(outline.corners),
    columns = arena.intsOf(columnsOf(outline, order));
  const inPoints = arena.doubles(2 * slice),
    radial = given ? arena.doubles(2 * n * slice) : null;
  const outValues = arena.doubles(slice * width),
    outGradients = wantsGradients ? arena.doubles(2 * slice * width) : null;
  kernels.describeRecipe(
    recipe,
    METHODS.indexOf(method),
    isSigned ? 2 : 1,
    typeof prior === "function" ? PRIORS.length : PRIORS.indexOf(prior),
    beta,
    radial,
    method === "harmonic" ? solveHarmonic(arena, corners) : null,
    toleranceOf(boundsOf(corners, 2), 1e-9),
  );
  for (let first = 0; first < count; first += slice) {
    const size = Math.min(slice, count - first),
      part = points.subarray(2 * first, 2 * (first + size));
    inPoints.set(part);
    if (given && radial) tabulateRadial(weight ? "weight" : "prior", given, outline, part, wantsGradients, radial);
    const status = kernels.coordinatesOfPoints(
      recipe,
      order,
      corners,
      n,
      outline.scale,
      inPoints,
      size,
      columns,
      width,
      outValues,
      outGradients,
    );
    const outside = kernels.pointOutside(recipe);
    if (outside >= 0)
      throw new PolytopalError(
        "invalid-input",
        `points[${first + outside}]: ${formatPoint(part.subarray(2 * outside, 2 * outside + 2))} is outside the polygon, where only meanValue is defined`,
      );
    if (status)
      throw new PolytopalError(
        "not-converged",
        `${method}: Newton's method does not converge in this polygon; use meanValue`,
      );
    values.set(outValues.subarray(0, size * width), first * width);
    if (outGradients) gradients.set(outGradients.subarray(0, 2 * size * width), 2 * first * width);
  }
  const broken = given ? values.findIndex((value) => !Number.isFinite(value)) : -1;
  if (broken >= 0)
    throw new PolytopalError(
      "singular",
      `points[${Math.floor(broken / width)}]: the weights sum to 0; use another weight function`,
    );
  return isSigned
    ? { values, gradients, iterations: kernels.newtonSteps(recipe) / Math.max(1, count) }
    : { values, gradients };
}

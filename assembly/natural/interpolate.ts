// Scattered data at query points. Coefficients are stored as [function][field].
import { Doubles, Ints } from "../dense/arrays";
import { scratch } from "../dense/scratch";
import { first, pairOf, second, splat } from "../dense/simd";
import { lengthOf } from "../geometry/polygon";
import { Jet, scratchJets } from "./jet";
import { Locator, projectOnHull } from "./locate";
import { Functions, Scheme } from "./scheme";
import { Shapes } from "./shapes";
import { holdsBoth, MAX_STEPS, Pending, sibsonValues } from "./sibson";
import { Triangulation } from "./triangulation";

/** With more fields, one general search is quicker than a Sibson pass for each. */
const FEW_FIELDS = 5;

/** What became of a point. src/natural/plane.ts has the same list. */
export const enum Outcome {
  Inside,
  Outside = 1,
  Crowded = 2,
}

/** Evaluates the shapes at a point for which a walk gave `found`. With `clamps`, one outside moves to the hull. `work` has two entries. */
function evaluateAt(
  shapes: Shapes,
  locator: Locator,
  found: i32,
  point: Doubles,
  clamps: bool,
  work: Doubles,
): Outcome {
  work.copy(point, 2);
  if (found < 0) {
    found = projectOnHull(locator.mesh, ~found, work);
    if (lengthOf(work[0] - point[0], work[1] - point[1]) <= locator.tolerance) work.copy(point, 2);
    else if (!clamps) return Outcome.Outside;
  }
  shapes.cavity.originX = work[0];
  shapes.cavity.originY = work[1];
  const isFound = shapes.evaluate(found, splat(0), splat(0));
  shapes.cavity.originX = shapes.cavity.originY = 0;
  return isFound ? Outcome.Inside : Outcome.Crowded;
}

/** Writes the first point's value, gradient or Hessian. */
function writeDerivative(jet: Jet, derivative: i32, result: Doubles): void {
  result[0] = first(derivative == 0 ? jet.value : derivative == 1 ? jet.x : jet.xx);
  if (derivative > 0) result[1] = first(derivative == 1 ? jet.y : jet.yy);
  if (derivative > 1) result[2] = first(jet.xy);
}

/** Sibson values at the points p and q, which may be the same, from a triangle near them. False if one needs more care. */
function sibsonPair(
  mesh: Triangulation,
  triangle: i32,
  p: Doubles,
  q: Doubles,
  coefficients: Doubles,
  fields: i32,
  results: Doubles,
  stack: Pending,
): bool {
  const x = pairOf(p[0], q[0]),
    y = pairOf(p[1], q[1]);
  let isDone = holdsBoth(mesh, triangle, x, y);
  for (let f = 0; isDone && f < fields; f++) {
    const values = sibsonValues(mesh, triangle, x, y, coefficients.from(f), fields, stack);
    results[(p == q ? 0 : fields) + f] = second(values);
    results[f] = first(values);
    isDone = isFinite(first(values) + second(values));
  }
  return isDone;
}

/** Writes [point][field][derivative + 1 entries], with NaN where a point has no value. Gives the union of the outcomes. */
export function interpolatePoints(
  scheme: Scheme,
  locator: Locator,
  coefficients: Doubles,
  fields: i32,
  points: Doubles,
  count: i32,
  derivative: i32,
  clamps: bool,
  results: Doubles,
): i32 {
  const shapes = Shapes.of(scheme, derivative == 2),
    sum = scratchJets(1),
    work = scratch(2),
    width = derivative + 1;
  const isPlainSibson =
    derivative == 0 && scheme.functions == Functions.Plain && scheme.blend == 0 && fields <= FEW_FIELDS;
  const mesh = scheme.mesh,
    stack = changetype<Pending>(scratch(4 * MAX_STEPS + 8));
  let outcomes = 0,
    triangle = 0,
    lastX = Infinity,
    lastY = Infinity;
  for (let i = 0; i < count; i++) {
    const point = points.from(2 * i),
      result = results.from(i * fields * width),
      x = point[0],
      y = point[1];
    if (abs(x - lastX) + abs(y - lastY) > locator.side) triangle = locator.startAt(x, y);
    lastX = x;
    lastY = y;
    if (isPlainSibson && i + 1 < count && abs(point[2] - x) + abs(point[3] - y) < locator.side) {
      const between = locator.find(triangle, (x + point[2]) / 2, (y + point[3]) / 2);
      if (between >= 0) triangle = between;
      if (sibsonPair(mesh, triangle, point, point.from(2), coefficients, fields, result, stack)) {
        i++;
        continue;
      }
    }
    const found = locator.find(triangle, x, y);
    triangle = found < 0 ? ~found >> 2 : found;
    if (isPlainSibson && sibsonPair(mesh, triangle, point, point, coefficients, fields, result, stack)) continue;
    const outcome = evaluateAt(shapes, locator, found, point, clamps, work);
    outcomes |= outcome;
    if (outcome != Outcome.Inside) result.fill(fields * width, NaN);
    for (let f = 0; outcome == Outcome.Inside && f < fields; f++) {
      sum.clear();
      for (let a = 0; a < shapes.count; a++)
        sum.addScaled(coefficients.twice(shapes.numbers[a] * fields + f), shapes.jets.at(a));
      writeDerivative(sum, derivative, result.from(f * width));
    }
  }
  return outcomes;
}

/**
 * Lists each point's neighbours, and for each its coordinate and that one's gradient. A point outside has none.
 * Stops before a point for which `capacity` entries do not suffice, and gives the number done, or −1 at a crowded one.
 */
export function listCoordinates(
  scheme: Scheme,
  locator: Locator,
  points: Doubles,
  count: i32,
  clamps: bool,
  capacity: i32,
  sizes: Ints,
  nodes: Ints,
  entries: Doubles,
): i32 {
  const shapes = Shapes.of(scheme, false),
    work = scratch(2);
  for (let i = 0, used = 0; i < count; i++) {
    const point = points.from(2 * i),
      found = locator.find(locator.startAt(point[0], point[1]), point[0], point[1]);
    const outcome = evaluateAt(shapes, locator, found, point, clamps, work);
    if (outcome == Outcome.Crowded) return -1;
    sizes[i] = outcome == Outcome.Inside ? shapes.count : 0;
    if (used + sizes[i] > capacity) return i;
    for (let a = 0; a < sizes[i]; a++, used++) {
      nodes[used] = shapes.numbers[a];
      writeDerivative(shapes.jets.at(a), 0, entries.from(3 * used));
      writeDerivative(shapes.jets.at(a), 1, entries.from(3 * used + 1));
    }
  }
  return count;
}

// The formulas of barycentric coordinates divide by zero on the boundary. Next to it, the functions that vanish there
// are still accurate if the distance to it is, and those of the nearest edge follow from polynomial precision.
import { Doubles, Ints } from "../dense/arrays";
import { releaseScratch, scratch, scratchInts, scratchMark } from "../dense/scratch";
import { below, cross2, dot2, mul, splat, sub, subMul } from "../dense/simd";
import { Polygon } from "../geometry/polygon";
import { scratchTable } from "../table/scratch-table";
import { Table } from "../table/table";
import { EdgeFrame } from "./edge-frame";
import { evaluateInside } from "./families";
import { Family, Recipe } from "./recipe";

/** Points within this share of an edge's length, or of the polygon's thickness, are taken one by one. */
const MARGIN: f64 = 1e-3;
/** Gradients on the boundary are those at this relative depth. */
const DEPTH: f64 = 1e-16;
/** At order 2, they come from this one. */
const LAYER: f64 = 1e-2;

/** Roughly the distance of the furthest vertex from the centroid. */
function extentOf(polygon: Polygon): f64 {
  let extent: f64 = 0;
  for (let a = 0; a < polygon.size; a++) extent = max(extent, abs(polygon.x[a]) + abs(polygon.y[a]));
  return extent;
}

/** Per point, 1 if it is next to the boundary or, with `alsoOutside`, outside. */
function findDelicate(polygon: Polygon, table: Table, thickness: f64, alsoOutside: bool): Ints {
  const n = polygon.size,
    flags = scratchInts(table.stride),
    edges = scratch(4 * n),
    zero = splat(0);
  for (let a = 0; a < n; a++) {
    const length = polygon.edgeLength(a),
      margin = MARGIN * min(length, thickness);
    edges[4 * a] = -polygon.normalY(a);
    edges[4 * a + 1] = polygon.normalX(a);
    edges[4 * a + 2] = 1 / (length * length);
    edges[4 * a + 3] = margin * margin;
  }
  for (let q = 0; q < table.stride; q += 2) {
    const x = table.coordinate(0).pair(q),
      y = table.coordinate(1).pair(q);
    let isNear = zero,
      isOutside = alsoOutside ? v128.not(zero) : zero,
      isAbove = below(polygon.y.twice(0), y);
    for (let a = 0, edge = edges; a < n; a++, edge = edge.from(4)) {
      const px = sub(x, polygon.x.twice(a)),
        py = sub(y, polygon.y.twice(a)),
        ex = edge.twice0,
        ey = edge.twice1;
      const t = f64x2.pmin(f64x2.pmax(mul(dot2(px, py, ex, ey), edge.twice2), zero), splat(1));
      const dx = subMul(px, t, ex),
        dy = subMul(py, t, ey),
        wasAbove = isAbove;
      isNear = v128.or(isNear, below(dot2(dx, dy, dx, dy), edge.twice3));
      // The parity of the edges that cross the ray to the right.
      isAbove = below(polygon.y.twice(a + 1), y);
      isOutside = v128.xor(
        isOutside,
        v128.and(v128.xor(isAbove, wasAbove), v128.xor(below(cross2(ex, ey, px, py), zero), wasAbove)),
      );
    }
    const lanes = i64x2.bitmask(alsoOutside ? v128.or(isNear, isOutside) : isNear);
    flags[q] = lanes & 1;
    flags[q + 1] = lanes >> 1;
  }
  return flags;
}

/** Sets the rows of the frame's edge so that all rows together give 1, x and, at order 2, x² the stated results. */
function completeOnEdge(frame: EdgeFrame, order: i32, rows: Doubles, step: i32, one: f64, x: f64, square: f64): void {
  const n = frame.polygon.size,
    nodeX = frame.polygon.x,
    length = frame.farX;
  for (let a = 0; a < order * n; a++) {
    if (a == frame.near || a == frame.far || a == n + frame.edge) continue;
    const from = nodeX[a < n ? a : a - n],
      to = nodeX[a < n ? a : a - n + 1],
      row = rows[a * step];
    one -= row;
    x -= (row * (from + to)) / 2;
    square -= row * from * to;
  }
  const far = order == 1 ? x / length : square / (length * length),
    middle = 2 * (x / length - far);
  rows[frame.far * step] = far;
  rows[frame.near * step] = one - far - middle;
  if (order == 2) rows[(n + frame.edge) * step] = middle;
}

/** The Bernstein polynomials of the frame's edge at x, and 0 for all other functions. */
function setTrace(frame: EdgeFrame, order: i32, table: Table, q: i32, x: f64): void {
  for (let a = 0; a < order * frame.polygon.size; a++) table.value(a)[q] = 0;
  completeOnEdge(frame, order, table.values.from(q), table.stride, 1, x, x * x);
}

/** Fills point q of the table from the frame's point. */
function evaluateInFrame(recipe: Recipe, frame: EdgeFrame, table: Table, q: i32): bool {
  const order = recipe.order,
    n = frame.polygon.size,
    single = scratchTable(order * n, 1),
    radial = recipe.radial,
    x = frame.x;
  single.coordinate(0).fill(2, x);
  single.coordinate(1).fill(2, frame.y);
  if (radial.exists) recipe.radial = radial.from(2 * n * q);
  const found = evaluateInside(recipe, frame.polygon, single);
  recipe.radial = radial;
  completeOnEdge(frame, order, single.values, 2, 1, x, x * x);
  completeOnEdge(frame, order, single.gradient(0, 0), 4, 0, 1, 2 * x);
  completeOnEdge(frame, order, single.gradient(0, 1), 4, 0, 0, 0);
  for (let a = 0; a < order * n; a++) {
    const along = single.gradient(a, 0)[0],
      across = single.gradient(a, 1)[0];
    table.value(a)[q] = single.value(a)[0];
    table.gradient(a, 0)[q] = along * frame.cosine - across * frame.sine;
    table.gradient(a, 1)[q] = along * frame.sine + across * frame.cosine;
  }
  return found;
}

/**
 * The signed functions can reach their trace in a layer too thin for doubles, with slopes to match. So gradients on the
 * boundary are continued from two points inside, which is exact for quadratics.
 */
function extrapolateGradients(recipe: Recipe, frame: EdgeFrame, table: Table, q: i32, foot: f64, thickness: f64): bool {
  const rows = 4 * frame.polygon.size,
    deeper = scratch(rows),
    gradients = table.gradients.from(q);
  for (let k = 2; k > 0; k--) {
    frame.placeOnBisector(<f64>k * LAYER * min(abs(frame.farX), thickness));
    frame.x += foot;
    if (!evaluateInFrame(recipe, frame, table, q)) return false;
    for (let r = 0, at = 0; r < rows; r++, at += table.stride) {
      if (k == 2) deeper[r] = gradients[at];
      else gradients[at] = 2 * gradients[at] - deeper[r];
    }
  }
  return true;
}

/** A point within round-off of the boundary takes the trace, and one outside a Taylor step from there. */
function evaluateDelicate(recipe: Recipe, polygon: Polygon, frame: EdgeFrame, table: Table, q: i32, extent: f64): bool {
  const family = recipe.family;
  const roundOff = 4e-16 * (extent + abs(polygon.originX) + abs(polygon.originY)),
    isOn = frame.distance <= roundOff;
  if (!isOn && (frame.isInside || family == Family.MeanValue))
    return family == Family.Harmonic || evaluateInFrame(recipe, frame, table, q);
  const foot = abs(frame.foot) > roundOff ? frame.foot : 0,
    along = frame.x - foot,
    across = frame.y;
  if (recipe.order == 2) {
    if (!extrapolateGradients(recipe, frame, table, q, foot, polygon.area / extent)) return false;
  } else if (family != Family.Harmonic) {
    frame.x = foot;
    frame.y = DEPTH * abs(foot);
    // At a straight angle the Laplace map is singular and the gradient unbounded, so it is taken a little way in.
    const isSingular = family == Family.Laplace && frame.hasStraightAngle;
    if (foot == 0) frame.placeOnBisector(isSingular ? (0.05 * polygon.area) / extent : DEPTH * abs(frame.farX));
    if (!evaluateInFrame(recipe, frame, table, q)) return false;
  }
  setTrace(frame, recipe.order, table, q, foot);
  const dx = along * frame.cosine - across * frame.sine,
    dy = along * frame.sine + across * frame.cosine;
  for (let a = 0; !isOn && a < recipe.order * polygon.size; a++)
    table.value(a)[q] += dx * table.gradient(a, 0)[q] + dy * table.gradient(a, 1)[q];
  return true;
}

function repeatLast(table: Table, rows: i32): void {
  for (let a = 0, q = table.count; a < rows; a++) {
    table.value(a)[q] = table.value(a)[q - 1];
    for (let k = 0; k < 2; k++) table.gradient(a, k)[q] = table.gradient(a, k)[q - 1];
  }
}

/** Evaluates the points that are not flagged, all together; one of them stands in for the others meanwhile. */
function evaluateRest(recipe: Recipe, polygon: Polygon, table: Table, flags: Ints): bool {
  const stride = table.stride,
    points = table.points;
  let safe = 0;
  while (safe < stride && flags[safe]) safe++;
  if (safe == stride) return true;
  const moved = scratch(2 * stride);
  table.points = moved;
  for (let q = 0; q < stride; q++) {
    moved[q] = points[flags[q] ? safe : q];
    moved[stride + q] = points[stride + (flags[q] ? safe : q)];
  }
  const found = evaluateInside(recipe, polygon, table);
  table.points = points;
  return found;
}

/** Fills the first rows of a table whose points are anywhere in the closed polygon. False if that fails at a point. */
export function evaluateAnywhere(recipe: Recipe, polygon: Polygon, table: Table): bool {
  const extent = extentOf(polygon),
    flags = findDelicate(polygon, table, polygon.area / extent, recipe.family != Family.MeanValue);
  // Two kinds need no care: harmonic functions are piecewise polynomials, and signed ones without an edge prior have no trace.
  const hasTrace = recipe.order == 1 || recipe.hasEdgePrior,
    isRegular = !hasTrace || recipe.family == Family.Harmonic;
  const found = isRegular ? evaluateInside(recipe, polygon, table) : evaluateRest(recipe, polygon, table, flags);
  const mark = scratchMark();
  for (let q = 0; q < table.count; q++) {
    if (!flags[q]) continue;
    const frame = EdgeFrame.of(polygon, table.coordinate(0)[q], table.coordinate(1)[q]);
    if (recipe.family != Family.MeanValue && !frame.isInside && frame.distance > recipe.tolerance) {
      recipe.outside = q;
      return false;
    }
    if (hasTrace && !evaluateDelicate(recipe, polygon, frame, table, q, extent)) return false;
    releaseScratch(mark);
  }
  if (flags[table.count - 1] && table.count < table.stride) repeatLast(table, recipe.order * polygon.size);
  return found;
}

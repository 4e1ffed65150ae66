// The direct serendipity space of order r on a strictly convex polygon of n sides (Arbogast and Wang 2023). With
// q = max(r, n − 2), it is the part with traces of degree r of the polynomials of degree q and the supplements
// λij^(q − n + 2) R Π λk, one for each two edges i and j that do not meet, where k runs over the other edges.
//
// The basis is hierarchical: n vertex functions with linear traces; on each edge the traces (1 − s²) P(s) for the
// Legendre polynomials below degree r − 1, with s from −1 to 1 counter-clockwise; then the bubbles.
// Traces are matched by their coefficients in powers of s, which keep their relative accuracy on a short edge.
import { Doubles, none } from "../dense/arrays";
import { addScaled } from "../dense/products";
import { scratchRecord } from "../dense/records";
import { scratch, scratchZeros } from "../dense/scratch";
import { solveDense } from "../dense/solve";
import { scale } from "../dense/triangular";
import { Polygon } from "../geometry/polygon";
import { Table } from "../table/table";
import { combineJets, jetAt, multiplyJets, scratchJets, setLinear, timesMonomials } from "./jets";
import { Frame, inertiaFrame, monomialCount, multiplyByLinear } from "./monomials";
import { Line, Supplements } from "./supplements";

/** One past the last edge after edge i + 1 that does not meet edge i. */
function partnersEnd(n: i32, i: i32): i32 {
  return i == 0 ? n - 1 : n;
}

/** λij, which bisects the two chords that join the ends of edges i and j. It is about 1 at the ends of those edges. */
function bisector(polygon: Polygon, i: i32, j: i32): Line {
  const line = scratchRecord<Line>(),
    other = scratchRecord<Line>(),
    x = polygon.x,
    y = polygon.y;
  line.through(polygon, j + 1, i);
  other.through(polygon, i + 1, j);
  const perSize = 1 / (other.at(x[i], y[i]) + other.at(x[j + 1], y[j + 1]));
  line.c = (line.c - other.c) * perSize;
  line.a = (line.a - other.a) * perSize;
  line.b = (line.b - other.b) * perSize;
  return line;
}

/** Multiplies a polynomial in s on an edge, of a degree below `degree`, by c + a x + b y. */
function multiplyTrace(trace: Doubles, degree: i32, polygon: Polygon, edge: i32, c: f64, a: f64, b: f64): void {
  const slope = (b * polygon.normalX(edge) - a * polygon.normalY(edge)) / 2,
    middle = c + a * polygon.x[edge] + b * polygon.y[edge] + slope;
  for (let k = degree; k > 0; k--) trace[k] = middle * trace[k] + slope * trace[k - 1];
  trace[0] *= middle;
}

/** The coefficients of (1 − s²) P(s) for each Legendre polynomial below degree `order` − 1, in rows of order + 1. */
function edgeModes(order: i32): Doubles {
  const width = order + 1,
    modes = scratchZeros(width * width);
  modes[0] = 1;
  modes[2] = -1;
  for (let j = 1; j + 1 < order; j++) {
    addScaled(modes.from(j * width + 1), <f64>(2 * j - 1) / <f64>j, modes.from((j - 1) * width), order);
    if (j > 1) addScaled(modes.from(j * width), <f64>(1 - j) / <f64>j, modes.from((j - 2) * width), width);
  }
  return modes;
}

@unmanaged
export class DirectSpace {
  supplements: Supplements;
  frame: Frame;
  /** r and q. */
  order: i32;
  degree: i32;
  /** The number of functions, and that of the monomials and supplements that they combine. */
  size: i32;
  terms: i32;
  /** [function][term] */
  coefficients: Doubles;

  /** Sets the first `size` functions of a table, with their gradients, at points anywhere in the closed polygon. */
  fill(table: Table): void {
    const jets = scratchJets(table, this.terms);
    setLinear(table, jets, 1, 0, 0);
    timesMonomials(table, this.frame, this.degree, jets);
    this.setSupplements(table, jetAt(table, jets, monomialCount(this.degree)));
    combineJets(table, this.size, this.coefficients, jets, this.terms);
  }

  /** Each λ is scaled to 1 at the centroid. */
  private setSupplements(table: Table, jets: Doubles): void {
    const supplements = this.supplements,
      n = supplements.polygon.size,
      indicators = supplements.indicators(table);
    // The products of the λ before edge i, between it and edge j, and from each edge on.
    const distances = scratchJets(table, n),
      before = scratchJets(table, 1),
      between = scratchJets(table, 1),
      after = scratchJets(table, n + 1);
    const factor = scratchJets(table, 1);
    setLinear(table, before, 1, 0, 0);
    setLinear(table, jetAt(table, after, n), 1, 0, 0);
    for (let k = n - 1; k >= 0; k--) {
      const line = supplements.distance(k);
      setLinear(table, jetAt(table, distances, k), 1, line.a / line.c, line.b / line.c);
      multiplyJets(table, jetAt(table, after, k), jetAt(table, after, k + 1), jetAt(table, distances, k));
    }
    for (let i = 0, jet = jets; i + 2 < n; i++) {
      for (let j = i + 2; j < partnersEnd(n, i); j++, jet = jetAt(table, jet, 1)) {
        multiplyJets(table, between, j == i + 2 ? before : between, jetAt(table, distances, j - 1));
        supplements.setSwitch(table, jet, i, j, indicators);
        multiplyJets(table, jet, jet, between);
        multiplyJets(table, jet, jet, jetAt(table, after, j + 1));
        if (this.degree == n - 2) continue;
        const line = bisector(supplements.polygon, i, j);
        setLinear(table, factor, line.c, line.a, line.b);
        for (let power = n - 2; power < this.degree; power++) multiplyJets(table, jet, jet, factor);
      }
      multiplyJets(table, before, before, jetAt(table, distances, i));
    }
  }
}

/** Writes a term's column of an edge's conditions: its value at the first vertex, and its coefficients from s² on. */
function setConditions(space: DirectSpace, matrix: Doubles, term: i32, edge: i32, trace: Doubles): void {
  const q = space.degree,
    first = space.supplements.polygon.size + edge * (q - 1);
  let value: f64 = 0;
  for (let k = q; k >= 0; k--) value = trace[k] - value;
  matrix[edge * space.terms + term] = value;
  for (let k = 2; k <= q; k++) matrix[(first + k - 2) * space.terms + term] = trace[k];
}

function setMonomialConditions(space: DirectSpace, matrix: Doubles): void {
  const polygon = space.supplements.polygon,
    frame = space.frame,
    width = space.degree + 1,
    traces = scratchZeros(monomialCount(space.degree) * width);
  traces[0] = 1;
  for (let edge = 0; edge < polygon.size; edge++) {
    setConditions(space, matrix, 0, edge, traces);
    for (let d = 1, m = 1; d <= space.degree; d++) {
      for (let j = 0; j <= d; j++, m++) {
        const trace = traces.from(m * width);
        trace.copy(traces.from((j < d ? m - d : m - d - 1) * width), width);
        multiplyTrace(trace, d, polygon, edge, 0, j < d ? frame.xiX : frame.etaX, j < d ? 0 : frame.etaY);
        setConditions(space, matrix, m, edge, trace);
      }
    }
  }
}

/** A supplement vanishes on all edges but its two, where R is ∓1. */
function setSupplementConditions(space: DirectSpace, matrix: Doubles, term: i32, i: i32, j: i32): void {
  const polygon = space.supplements.polygon,
    n = polygon.size,
    q = space.degree,
    trace = scratch(q + 1);
  for (let edge = i; edge <= j; edge += j - i) {
    trace.fill(q + 1, 0);
    trace[0] = edge == i ? -1 : 1;
    for (let k = 0; k < n; k++) {
      const line = space.supplements.distance(k);
      if (k != i && k != j) multiplyTrace(trace, q, polygon, edge, 1, line.a / line.c, line.b / line.c);
    }
    for (let power = n - 2; power < q; power++) {
      const line = bisector(polygon, i, j);
      multiplyTrace(trace, q, polygon, edge, line.c, line.a, line.b);
    }
    setConditions(space, matrix, term, edge, trace);
  }
}

/**
 * The bubbles are Π λ times the monomials of degree r − n. The other functions' coefficients above degree 1 are made
 * orthogonal to theirs, so that the vertex functions alone reproduce linear fields.
 */
function setBubbles(space: DirectSpace, matrix: Doubles): void {
  const n = space.supplements.polygon.size,
    r = space.order;
  for (let m = 0; m < monomialCount(r - n); m++) {
    const bubble = space.coefficients.from((n * r + m) * space.terms);
    bubble[m] = 1;
    for (let k = 0; k < n; k++) {
      const line = space.supplements.distance(k);
      multiplyByLinear(space.frame, bubble, r - n + k, 1, line.a / line.c, line.b / line.c);
    }
    matrix.from((n * r + m) * space.terms + 3).copy(bubble.from(3), space.terms - 3);
  }
}

/** What the conditions must be for each vertex and edge function, [condition][function]. */
function wantedConditions(n: i32, r: i32, q: i32, count: i32): Doubles {
  const wanted = scratchZeros(count * n * r),
    modes = edgeModes(r);
  for (let a = 0; a < n; a++) {
    wanted[a * n * r + a] = 1;
    for (let j = 0; j + 1 < r; j++)
      for (let k = 2; k <= r; k++)
        wanted[(n + a * (q - 1) + k - 2) * n * r + n + a * (r - 1) + j] = modes[j * (r + 1) + k];
  }
  return wanted;
}

/** Absent if the conditions are singular. */
export function directSpace(supplements: Supplements, order: i32): DirectSpace {
  const space = scratchRecord<DirectSpace>(),
    n = supplements.polygon.size,
    degree = max(order, n - 2);
  const terms = monomialCount(degree) + (n * (n - 3)) / 2,
    outer = n * order;
  space.supplements = supplements;
  space.frame = inertiaFrame(supplements.polygon);
  space.order = order;
  space.degree = degree;
  space.size = outer + monomialCount(order - n);
  space.terms = terms;
  space.coefficients = scratchZeros(space.size * terms);
  const matrix = scratchZeros(terms * terms),
    wanted = wantedConditions(n, order, degree, terms);
  setMonomialConditions(space, matrix);
  for (let i = 0, term = monomialCount(degree); i + 2 < n; i++)
    for (let j = i + 2; j < partnersEnd(n, i); j++) setSupplementConditions(space, matrix, term++, i, j);
  setBubbles(space, matrix);
  for (let row = 0; row < terms; row++) {
    let largest: f64 = 0;
    for (let term = 0; term < terms; term++)
      if (abs(matrix[row * terms + term]) > largest) largest = abs(matrix[row * terms + term]);
    scale(matrix.from(row * terms), 1 / largest, terms);
    scale(wanted.from(row * outer), 1 / largest, outer);
  }
  if (!solveDense(matrix, terms, wanted, outer)) return none<DirectSpace>();
  for (let a = 0; a < outer; a++)
    for (let term = 0; term < terms; term++) space.coefficients[a * terms + term] = wanted[term * outer + a];
  return space;
}

// Quadratic maximum-entropy functions (Sukumar 2013). With t = λ · c and the prior w scaled to a sum of 2/e,
// φ = −w sinh t and m = w cosh t, where λ minimises Z = λ₀ + Σ m. That makes Σ φ c = (1, 0, 0, 0, 0, 0).
import { Doubles } from "../dense/arrays";
import { scratchRecord } from "../dense/records";
import { scratch, scratchBytes } from "../dense/scratch";
import {
  add,
  addMul,
  below,
  both,
  div,
  dot2,
  exponential,
  inverse,
  mul,
  neg,
  splat,
  sub,
  subMul,
  total,
  where,
} from "../dense/simd";
import { factorSix, packedRow, solveSix } from "../dense/six";
import { Polygon } from "../geometry/polygon";
import { Table } from "../table/table";
import { Priors, Term } from "./priors";
import { Recipe } from "./recipe";
import { measureSpokes, Spoke, spokesFor } from "./spokes";

const MAX_EVALUATIONS = 400;
/** On the largest change of any t. One more step follows, linearised. */
const TOLERANCE: f64 = 1e-8;
/** No t changes by more in one step. */
const MAX_CHANGE: f64 = 4;
/** The λ₀ = −asinh(e/2) at which φ is the prior, and Z there. */
const COLD_LAMBDA: f64 = -1.1140014968063237;
const COLD_Z: f64 = COLD_LAMBDA + 1.241507604868553;

/** For a pair of points: a node's c without its leading 1, and the state of its function. */
@unmanaged
class Node {
  x: v128;
  y: v128;
  xx: v128;
  xy: v128;
  yy: v128;
  halfPrior: v128;
  t: v128;
  /** Of t, in a full Newton step. */
  change: v128;
  phi: v128;
  m: v128;

  @inline at(a: i32): Node {
    return changetype<Node>(changetype<usize>(this) + <usize>a * offsetof<Node>());
  }
  /** c for the Bernstein coefficient between two vertices at s and r, which are the same for a vertex's own. */
  @inline set(sx: v128, sy: v128, rx: v128, ry: v128): void {
    this.x = mul(splat(0.5), add(sx, rx));
    this.y = mul(splat(0.5), add(sy, ry));
    this.xx = mul(sx, rx);
    this.xy = mul(splat(0.5), dot2(sx, sy, ry, rx));
    this.yy = mul(sy, ry);
  }
  /** c · v */
  @inline dot(v: Doubles): v128 {
    return add(
      add(addMul(v.pair(0), this.x, v.pair(2)), dot2(this.y, this.xx, v.pair(4), v.pair(6))),
      dot2(this.xy, this.yy, v.pair(8), v.pair(10)),
    );
  }
  /** v += factor c */
  @inline addTo(v: Doubles, factor: v128): void {
    v.addPair(0, factor);
    v.addPair(2, mul(factor, this.x));
    v.addPair(4, mul(factor, this.y));
    v.addPair(6, mul(factor, this.xx));
    v.addPair(8, mul(factor, this.xy));
    v.addPair(10, mul(factor, this.yy));
  }
}

@unmanaged
class Dual {
  nodes: Node;
  size: i32;
  /** Six pairs each. */
  lambda: Doubles;
  step: Doubles;
  work: Doubles;
  /** The factor of H = Σ m c cᵀ. */
  hessian: Doubles;
  /** Newton steps, in each lane. */
  steps: v128;

  /** Sets φ and m at λ + share · step, and returns Z. */
  weigh(share: v128): v128 {
    let z = addMul(this.lambda.pair0, share, this.step.pair0);
    for (let a = 0, node = this.nodes, size = this.size; a < size; a++, node = node.at(1)) {
      const growth = exponential(addMul(node.t, share, node.change)),
        up = mul(node.halfPrior, growth),
        down = div(node.halfPrior, growth);
      node.phi = sub(down, up);
      node.m = add(down, up);
      z = add(z, node.m);
    }
    return z;
  }

  /** Starts from the last pair's λ, in the lanes where that is better than the prior, and returns Z. */
  start(): v128 {
    for (let a = 0, node = this.nodes; a < this.size; a++, node = node.at(1)) {
      node.t = node.dot(this.lambda);
      node.change = splat(0);
    }
    this.step.fill(12, 0);
    const z = this.weigh(splat(0)),
      isWarm = below(z, splat(COLD_Z + 1e-12));
    if (both(isWarm)) return z;
    for (let k = 0; k < 12; k += 2)
      this.lambda.setPair(k, where(isWarm, this.lambda.pair(k), splat(k == 0 ? COLD_LAMBDA : 0)));
    for (let a = 0, node = this.nodes; a < this.size; a++, node = node.at(1)) {
      node.t = where(isWarm, node.t, splat(COLD_LAMBDA));
      node.phi = where(isWarm, node.phi, mul(node.halfPrior, splat(Math.E)));
      node.m = where(isWarm, node.m, mul(node.halfPrior, splat((COLD_Z - COLD_LAMBDA) * Math.E)));
    }
    return where(isWarm, z, splat(COLD_Z));
  }

  /** Solves H step = Σ φ c − (1, 0, …), and returns the largest change of a t. */
  findStep(): v128 {
    const step = this.step,
      hessian = this.hessian,
      size = this.size;
    step.fill(12, 0);
    step.setPair(0, splat(-1));
    hessian.fill(42, 0);
    for (let a = 0, node = this.nodes; a < size; a++, node = node.at(1)) {
      node.addTo(step, node.phi);
      const m = node.m,
        x = node.x,
        y = node.y,
        xx = node.xx,
        xy = node.xy,
        yy = node.yy;
      addRow(hessian, 0, m, x, y, xx, xy, yy);
      addRow(hessian, 1, mul(m, x), x, y, xx, xy, yy);
      addRow(hessian, 2, mul(m, y), x, y, xx, xy, yy);
      addRow(hessian, 3, mul(m, xx), x, y, xx, xy, yy);
      addRow(hessian, 4, mul(m, xy), x, y, xx, xy, yy);
      addRow(hessian, 5, mul(m, yy), x, y, xx, xy, yy);
    }
    factorSix(hessian, this.work);
    solveSix(hessian, step);
    let largest = splat(0);
    for (let a = 0, node = this.nodes; a < size; a++, node = node.at(1)) {
      node.change = node.dot(step);
      largest = f64x2.pmax(f64x2.abs(node.change), largest);
    }
    return largest;
  }

  /** Newton's method. Each lane halves its own step until Z falls, and stops at the tolerance or where round-off stalls it. */
  minimise(): bool {
    let z = this.start(),
      before = splat(Infinity),
      isDone = splat(0);
    for (let evaluation = 0; evaluation < MAX_EVALUATIONS; evaluation++) {
      const largest = this.findStep(),
        isStalled = v128.and(below(largest, splat(1e-4)), below(before, add(largest, largest)));
      this.steps = add(this.steps, v128.andnot(splat(1), isDone));
      isDone = v128.or(isDone, v128.or(below(largest, splat(TOLERANCE)), isStalled));
      if (both(isDone)) return true;
      before = largest;
      let share = v128.andnot(f64x2.pmin(splat(1), mul(splat(MAX_CHANGE), inverse(largest))), isDone);
      // So short a step always descends, even if round-off hides that.
      for (; evaluation < MAX_EVALUATIONS; evaluation++) {
        const trial = this.weigh(share),
          isAccepted = v128.or(below(trial, add(z, splat(1e-13))), below(mul(share, largest), splat(0.5)));
        if (both(isAccepted)) {
          z = trial;
          break;
        }
        share = where(isAccepted, share, mul(splat(0.5), share));
      }
      for (let k = 0; k < 12; k += 2) this.lambda.addPair(k, mul(share, this.step.pair(k)));
      for (let a = 0, node = this.nodes; a < this.size; a++, node = node.at(1))
        node.t = addMul(node.t, share, node.change);
    }
    return false;
  }
}

/** Adds factor · c to the lower part of row i. @inline */
function addRow(matrix: Doubles, i: i32, factor: v128, x: v128, y: v128, xx: v128, xy: v128, yy: v128): void {
  const row = packedRow(matrix, i);
  row.addPair(0, factor);
  if (i > 0) row.addPair(2, mul(factor, x));
  if (i > 1) row.addPair(4, mul(factor, y));
  if (i > 2) row.addPair(6, mul(factor, xx));
  if (i > 3) row.addPair(8, mul(factor, xy));
  if (i > 4) row.addPair(10, mul(factor, yy));
}

/** The k for which x − k y is uncorrelated with y. It changes no function, but keeps H regular on thin, slanted cells. */
function shearOf(polygon: Polygon): f64 {
  let xy: f64 = 0,
    yy: f64 = 0;
  for (let a = 0; a < polygon.size; a++) {
    xy += polygon.x[a] * polygon.y[a];
    yy += polygon.y[a] * polygon.y[a];
  }
  return xy / yy;
}

/** Sets c, scales the priors, and turns their ∇w / w into that of the scaled ones. */
function setNodes(nodes: Node, terms: Term, spokes: Spoke, n: i32, shear: v128): void {
  let sum = splat(0),
    meanX = sum,
    meanY = sum;
  for (let a = 0, term = terms; a < 2 * n; a++, term = term.at(1)) {
    sum = add(sum, term.prior);
    meanX = addMul(meanX, term.prior, term.logX);
    meanY = addMul(meanY, term.prior, term.logY);
  }
  const perSum = inverse(sum);
  for (let a = 0, term = terms; a < 2 * n; a++, term = term.at(1)) {
    nodes.at(a).halfPrior = mul(term.prior, mul(perSum, splat(1 / Math.E)));
    term.logX = subMul(term.logX, meanX, perSum);
    term.logY = subMul(term.logY, meanY, perSum);
  }
  for (let a = 0; a < n; a++) {
    const s = spokes.at(a),
      r = s.at(1),
      sx = subMul(s.x, shear, s.y);
    nodes.at(a).set(sx, s.y, sx, s.y);
    nodes.at(n + a).set(sx, s.y, subMul(r.x, shear, r.y), r.y);
  }
}

/** ∇φ = φ ∇w / w + m c · z, where z makes the gradients satisfy the differentiated constraints. */
function writeFunctions(table: Table, q: i32, dual: Dual, terms: Term, shear: f64): void {
  const zx = dual.step,
    zy = dual.work;
  zx.fill(12, 0);
  zy.fill(12, 0);
  zx.setPair(2, splat(1));
  zy.setPair(2, splat(-shear));
  zy.setPair(4, splat(1));
  for (let a = 0, node = dual.nodes; a < dual.size; a++, node = node.at(1)) {
    node.phi = subMul(node.phi, node.m, node.change);
    node.addTo(zx, neg(mul(node.phi, terms.at(a).logX)));
    node.addTo(zy, neg(mul(node.phi, terms.at(a).logY)));
  }
  solveSix(dual.hessian, zx);
  solveSix(dual.hessian, zy);
  for (let a = 0, node = dual.nodes; a < dual.size; a++, node = node.at(1)) {
    table.value(a).setPair(q, node.phi);
    table.gradient(a, 0).setPair(q, dot2(node.phi, node.m, terms.at(a).logX, node.dot(zx)));
    table.gradient(a, 1).setPair(q, dot2(node.phi, node.m, terms.at(a).logY, node.dot(zy)));
  }
}

/** The functions of the vertices and then of the edges, inside any simple polygon. False if Newton's method fails. */
export function signedEntropy(recipe: Recipe, polygon: Polygon, table: Table): bool {
  const n = polygon.size,
    spokes = spokesFor(polygon),
    priors = Priors.of(recipe, polygon),
    dual = scratchRecord<Dual>(),
    shear = shearOf(polygon);
  dual.nodes = changetype<Node>(scratchBytes(<u64>(2 * n) * offsetof<Node>()));
  dual.size = 2 * n;
  dual.lambda = scratch(12);
  dual.step = scratch(12);
  dual.work = scratch(12);
  dual.hessian = scratch(42);
  dual.steps = splat(0);
  dual.lambda.fill(12, 0);
  for (let q = 0; q < table.stride; q += 2) {
    measureSpokes(spokes, polygon, table.points.pair(q), table.points.pair(table.stride + q));
    priors.set(spokes, q, table.count);
    setNodes(dual.nodes, priors.terms, spokes, n, splat(shear));
    if (!dual.minimise()) return false;
    writeFunctions(table, q, dual, priors.terms, shear);
  }
  recipe.steps += (total(dual.steps) * <f64>table.count) / <f64>table.stride;
  return true;
}

// Maximum-entropy coordinates (Hormann and Sukumar 2008): φ = w exp(−λ · s) / Z, where λ minimises Z.
import { scratchRecord } from "../dense/records";
import {
  add,
  addMul,
  below,
  both,
  cross2,
  div,
  dot2,
  exponential,
  inverse,
  mul,
  neg,
  splat,
  sub,
  subMul,
  where,
} from "../dense/simd";
import { Polygon } from "../geometry/polygon";
import { Table } from "../table/table";
import { Priors, Term } from "./priors";
import { Recipe } from "./recipe";
import { measureSpokes, Spoke, spokesFor } from "./spokes";

const MAX_EVALUATIONS = 400;
/** On the squared Newton decrement. Two more steps follow, which need no exponentials. */
const TOLERANCE: f64 = 1e-12;
/** After a failed step, a term may grow to e^this times its present value or its prior. */
const GROWTH: f64 = 6;

/** Z, the mean of s under φ, the inverse of its covariance, and the Newton step that they give. */
@unmanaged
class Dual {
  z: v128;
  meanX: v128;
  meanY: v128;
  xx: v128;
  xy: v128;
  yy: v128;
  stepX: v128;
  stepY: v128;
}

function weigh(terms: Term, spokes: Spoke, n: i32, lambdaX: v128, lambdaY: v128): void {
  const x = neg(lambdaX),
    y = neg(lambdaY);
  for (let a = 0; a < n; a++) {
    const s = spokes.at(a),
      term = terms.at(a);
    term.weight = mul(term.prior, exponential(dot2(x, y, s.x, s.y)));
  }
}

function differentiate(dual: Dual, terms: Term, spokes: Spoke, n: i32): void {
  let z = splat(0),
    x = z,
    y = z,
    xx = z,
    xy = z,
    yy = z;
  for (let a = 0; a < n; a++) {
    const s = spokes.at(a),
      w = terms.at(a).weight,
      wx = mul(w, s.x),
      wy = mul(w, s.y);
    z = add(z, w);
    x = add(x, wx);
    y = add(y, wy);
    xx = addMul(xx, wx, s.x);
    xy = addMul(xy, wx, s.y);
    yy = addMul(yy, wy, s.y);
  }
  const perZ = inverse(z);
  x = mul(x, perZ);
  y = mul(y, perZ);
  xx = subMul(mul(xx, perZ), x, x);
  xy = subMul(mul(xy, perZ), x, y);
  yy = subMul(mul(yy, perZ), y, y);
  // Next to a reflex vertex one other vertex can dominate, which leaves the determinant to round-off.
  const perDeterminant = inverse(f64x2.pmax(cross2(xx, xy, xy, yy), mul(splat(1e-14), mul(xx, yy))));
  dual.z = z;
  dual.meanX = x;
  dual.meanY = y;
  dual.xx = mul(yy, perDeterminant);
  dual.xy = neg(mul(xy, perDeterminant));
  dual.yy = mul(xx, perDeterminant);
  dual.stepX = dot2(dual.xx, dual.xy, x, y);
  dual.stepY = dot2(dual.xy, dual.yy, x, y);
}

/** Whether a step hardly changes any term. Next to the boundary, terms too small to show in Z still set the gradients. */
function isSettled(dual: Dual, spokes: Spoke, n: i32, lambdaX: v128, lambdaY: v128): bool {
  for (let a = 0; a < n; a++) {
    const s = spokes.at(a),
      allowed = mul(splat(1e-5), add(splat(1), f64x2.abs(dot2(lambdaX, lambdaY, s.x, s.y))));
    if (!both(below(f64x2.abs(dot2(dual.stepX, dual.stepY, s.x, s.y)), allowed))) return false;
  }
  return true;
}

/** The share of a failed step to try next. */
function retreat(spokes: Spoke, n: i32, lambdaX: v128, lambdaY: v128, stepX: v128, stepY: v128): v128 {
  let excess = splat(2);
  for (let a = 0; a < n; a++) {
    const s = spokes.at(a),
      allowed = add(splat(GROWTH), f64x2.pmax(dot2(lambdaX, lambdaY, s.x, s.y), splat(0)));
    excess = f64x2.pmax(excess, div(neg(dot2(stepX, stepY, s.x, s.y)), allowed));
  }
  return inverse(excess);
}

/** Takes a small Newton step, by the Taylor polynomial of the exponential. */
function polish(dual: Dual, terms: Term, spokes: Spoke, n: i32): void {
  for (let a = 0; a < n; a++) {
    const s = spokes.at(a),
      term = terms.at(a),
      change = dot2(dual.stepX, dual.stepY, s.x, s.y);
    term.weight = mul(term.weight, subMul(splat(1), change, subMul(splat(1), splat(0.5), change)));
  }
  differentiate(dual, terms, spokes, n);
}

/** Damped Newton for one pair of points, from λ = 0. Each lane shortens its own step until Z falls. */
@unmanaged
class Search {
  lambdaX: v128;
  lambdaY: v128;
  stepX: v128;
  stepY: v128;
  least: v128;
  dual: Dual;
  spokes: Spoke;
  priors: Priors;
  isActive: bool;

  static of(recipe: Recipe, polygon: Polygon): Search {
    const search = scratchRecord<Search>();
    search.dual = scratchRecord<Dual>();
    search.spokes = spokesFor(polygon);
    search.priors = Priors.of(recipe, polygon);
    return search;
  }

  start(polygon: Polygon, table: Table, q: i32): void {
    this.isActive = q < table.stride;
    if (!this.isActive) return;
    measureSpokes(this.spokes, polygon, table.points.pair(q), table.points.pair(table.stride + q));
    this.priors.set(this.spokes, q, table.count);
    this.lambdaX = this.lambdaY = this.stepX = this.stepY = splat(0);
    this.least = splat(Infinity);
  }

  /** Takes or shortens the step that was tried, and chooses the next. */
  @inline choose(n: i32, isLate: bool): void {
    const dual = this.dual,
      spokes = this.spokes;
    differentiate(dual, this.priors.terms, spokes, n);
    const decrement = dot2(dual.stepX, dual.stepY, dual.meanX, dual.meanY),
      stepX = this.stepX,
      stepY = this.stepY;
    const accepted = v128.and(below(dual.z, mul(this.least, splat(1 + 1e-12))), below(splat(-TOLERANCE), decrement));
    // Far from the minimum the quadratic model overshoots, and by more the larger the decrement.
    const isNear = below(decrement, splat(1)),
      damping = both(isNear) ? splat(1) : where(isNear, splat(1), inverse(decrement));
    const lambdaX = where(accepted, add(this.lambdaX, stepX), this.lambdaX),
      lambdaY = where(accepted, add(this.lambdaY, stepY), this.lambdaY);
    const isLevel = both(v128.and(accepted, below(decrement, splat(TOLERANCE))));
    this.isActive = !(isLevel && (isLate || isSettled(dual, spokes, n, lambdaX, lambdaY)));
    this.least = where(accepted, dual.z, this.least);
    this.lambdaX = lambdaX;
    this.lambdaY = lambdaY;
    if (both(accepted)) {
      this.stepX = mul(damping, dual.stepX);
      this.stepY = mul(damping, dual.stepY);
      return;
    }
    const share = retreat(spokes, n, lambdaX, lambdaY, stepX, stepY);
    this.stepX = where(accepted, mul(damping, dual.stepX), mul(share, stepX));
    this.stepY = where(accepted, mul(damping, dual.stepY), mul(share, stepY));
  }

  @inline attempt(n: i32): void {
    weigh(this.priors.terms, this.spokes, n, add(this.lambdaX, this.stepX), add(this.lambdaY, this.stepY));
  }

  finish(table: Table, q: i32, n: i32): void {
    polish(this.dual, this.priors.terms, this.spokes, n);
    writeCoordinates(table, q, this.dual, this.priors.terms, this.spokes, n);
  }
}

/**
 * With c = s − mean, g = ∇w / w and H the covariance: ∇φ = φ (g − Σ φ g + (I − Σ φ c ⊗ g)ᵀ H⁻¹ c).
 * The values take one more Newton step, linearised, which makes them linearly precise to round-off.
 */
function writeCoordinates(table: Table, q: i32, dual: Dual, terms: Term, spokes: Spoke, n: i32): void {
  const perZ = inverse(dual.z),
    stride = table.stride;
  let gx = splat(0),
    gy = gx,
    axx = splat(1),
    axy = gx,
    ayx = gx,
    ayy = axx;
  for (let a = 0; a < n; a++) {
    const term = terms.at(a),
      s = spokes.at(a);
    term.weight = mul(term.weight, perZ);
    s.x = sub(s.x, dual.meanX);
    s.y = sub(s.y, dual.meanY);
    const px = mul(term.weight, term.logX),
      py = mul(term.weight, term.logY);
    gx = add(gx, px);
    gy = add(gy, py);
    axx = subMul(axx, s.x, px);
    axy = subMul(axy, s.x, py);
    ayx = subMul(ayx, s.y, px);
    ayy = subMul(ayy, s.y, py);
  }
  const bxx = dot2(axx, ayx, dual.xx, dual.xy),
    bxy = dot2(axx, ayx, dual.xy, dual.yy);
  const byx = dot2(axy, ayy, dual.xx, dual.xy),
    byy = dot2(axy, ayy, dual.xy, dual.yy);
  let value = table.values.from(q),
    gradient = table.gradients.from(q);
  for (let a = 0; a < n; a++, value = value.from(stride), gradient = gradient.from(2 * stride)) {
    const term = terms.at(a),
      c = spokes.at(a),
      phi = term.weight;
    value.setPair(0, subMul(phi, phi, dot2(dual.stepX, dual.stepY, c.x, c.y)));
    gradient.setPair(0, mul(phi, add(sub(term.logX, gx), dot2(bxx, bxy, c.x, c.y))));
    gradient.setPair(stride, mul(phi, add(sub(term.logY, gy), dot2(byx, byy, c.x, c.y))));
  }
}

/** The coordinates inside any simple polygon. False if Newton's method fails at a point. */
export function maxEntropy(recipe: Recipe, polygon: Polygon, table: Table): bool {
  // Two searches take turns, so that one computes while the other waits for its divisions.
  const n = polygon.size,
    one = Search.of(recipe, polygon),
    other = Search.of(recipe, polygon);
  for (let q = 0; q < table.stride; q += 4) {
    one.start(polygon, table, q);
    other.start(polygon, table, q + 2);
    for (let evaluation = 0; one.isActive || other.isActive; evaluation++) {
      if (evaluation == MAX_EVALUATIONS) return false;
      if (one.isActive) one.choose(n, evaluation > MAX_EVALUATIONS / 2);
      if (other.isActive) other.choose(n, evaluation > MAX_EVALUATIONS / 2);
      if (one.isActive) one.attempt(n);
      if (other.isActive) other.attempt(n);
    }
    one.finish(table, q, n);
    if (q + 2 < table.stride) other.finish(table, q + 2, n);
  }
  return true;
}

// The prior weights of maximum entropy, for the vertices and, at order 2, for the edges after them.
import { Doubles } from "../dense/arrays";
import { scratchRecord } from "../dense/records";
import { scratch, scratchBytes } from "../dense/scratch";
import { add, below, cross2, div, dot2, exponential, inverse, mul, neg, splat, sub, where } from "../dense/simd";
import { Polygon } from "../geometry/polygon";
import { Prior, Recipe } from "./recipe";
import { radialPair, Spoke } from "./spokes";

/** One node's prior w, ∇w / w, and term of the partition function, for a pair of points. */
@unmanaged
export class Term {
  prior: v128;
  logX: v128;
  logY: v128;
  weight: v128;

  @inline at(a: i32): Term {
    return changetype<Term>(changetype<usize>(this) + <usize>a * offsetof<Term>());
  }
  @inline set(prior: v128, logX: v128, logY: v128): void {
    this.prior = prior;
    this.weight = prior;
    this.logX = logX;
    this.logY = logY;
  }
}

/**
 * 1/ρ and −∇ρ/ρ of the edge from s to r, for ρ = |s| + |r| − |edge| or, if `isProduct`, ρ = s · r + |s| |r|, in forms
 * that do not cancel next to the edge. Both gradients are along the sum of the two unit vectors. @inline
 */
function inverseEdgeDistance(s: Spoke, r: Spoke, edge: v128, isProduct: bool): void {
  const cosine = dot2(s.x, s.y, r.x, r.y),
    lengths = mul(s.length, r.length),
    reach = add(s.length, r.length);
  const obtuse = below(cosine, splat(0)),
    scale = inverse(where(obtuse, cross2(s.x, s.y, r.x, r.y), add(lengths, cosine)));
  const perProduct = where(obtuse, mul(mul(scale, scale), sub(lengths, cosine)), scale);
  const sx = mul(s.x, s.perLength),
    sy = mul(s.y, s.perLength),
    rx = mul(r.x, r.perLength),
    ry = mul(r.y, r.perLength);
  const factor = isProduct ? reach : mul(splat(0.5), add(reach, edge)),
    slope = mul(factor, scale);
  s.edge = isProduct ? perProduct : mul(factor, perProduct);
  s.edgeX = mul(slope, where(obtuse, sub(ry, sy), add(sx, rx)));
  s.edgeY = mul(slope, where(obtuse, sub(sx, rx), add(sy, ry)));
}

@unmanaged
export class Priors {
  terms: Term;
  private recipe: Recipe;
  private size: i32;
  private edges: Doubles;
  /** Set only where the weights depend on the unit of length. */
  private diameter: f64;

  static of(recipe: Recipe, polygon: Polygon): Priors {
    const priors = scratchRecord<Priors>(),
      n = polygon.size;
    priors.terms = changetype<Term>(scratchBytes(<u64>(recipe.order * n) * offsetof<Term>()));
    priors.recipe = recipe;
    priors.size = n;
    priors.edges = scratch(n);
    for (let a = 0; a < n; a++) priors.edges[a] = polygon.edgeLength(a);
    priors.diameter = recipe.order == 2 || recipe.prior == Prior.Gaussian ? polygon.diameter() : 1;
    return priors;
  }

  /** For the spokes of the pair q of `count` points. */
  @inline set(spokes: Spoke, q: i32, count: i32): void {
    if (this.recipe.hasEdgePrior) this.setFromEdges(spokes);
    else if (this.recipe.prior == Prior.Given) this.setGiven(spokes, q, count);
    else this.setGaussian(spokes, this.recipe.prior == Prior.Gaussian ? this.recipe.beta : 0);
  }

  /** w = 1 / (ρ before · ρ after) at a vertex and 1 / ρ on an edge, on the polygon scaled to a diameter of 1. */
  private setFromEdges(spokes: Spoke): void {
    const n = this.size,
      terms = this.terms,
      isProduct = this.recipe.prior == Prior.EdgeProduct;
    const unit = splat(isProduct ? this.diameter * this.diameter : this.diameter);
    for (let a = 0; a < n; a++) inverseEdgeDistance(spokes.at(a), spokes.at(a + 1), this.edges.twice(a), isProduct);
    for (let a = 0, before = spokes.at(n - 1); a < n; before = spokes.at(a++)) {
      const after = spokes.at(a);
      terms
        .at(a)
        .set(mul(mul(unit, before.edge), after.edge), add(before.edgeX, after.edgeX), add(before.edgeY, after.edgeY));
    }
    if (this.recipe.order == 1) return;
    for (let a = 0; a < n; a++) terms.at(n + a).set(spokes.at(a).edge, spokes.at(a).edgeX, spokes.at(a).edgeY);
  }

  private setGaussian(spokes: Spoke, beta: f64): void {
    const n = this.size,
      rate = beta / (this.diameter * this.diameter);
    for (let a = 0; a < this.recipe.order * n; a++) {
      // Twice the vector to the node.
      const s = spokes.at(a % n),
        r = a < n ? s : s.at(1),
        x = add(s.x, r.x),
        y = add(s.y, r.y);
      this.terms
        .at(a)
        .set(exponential(mul(splat(-rate / 4), dot2(x, y, x, y))), mul(splat(rate), x), mul(splat(rate), y));
    }
  }

  private setGiven(spokes: Spoke, q: i32, count: i32): void {
    const n = this.size,
      radial = this.recipe.radial;
    for (let a = 0; a < n; a++) {
      const s = spokes.at(a),
        w = radialPair(radial, n, q, count, a, 0);
      const slope = neg(mul(div(radialPair(radial, n, q, count, a, 1), w), s.perLength));
      this.terms.at(a).set(w, mul(slope, s.x), mul(slope, s.y));
    }
  }
}

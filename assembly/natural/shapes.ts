import { Doubles, Ints } from "../dense/arrays";
import { scratchRecord } from "../dense/records";
import { releaseScratch, scratch, scratchInts, scratchMark } from "../dense/scratch";
import { first, pairOf, second, splat, sub, where } from "../dense/simd";
import { Cavity } from "./cavity";
import { naturalCoordinates } from "./coordinates";
import { appendEnrichment, farinFunctions, secondOrderFunctions } from "./families";
import { Jet, scratchJets } from "./jet";
import { Functions, Scheme } from "./scheme";

/** Nearer to a node than this share of its shortest edge, round-off swamps the derivatives. */
const NEAREST = 1e-5;
/** The round-off grows with a triangle's aspect ratio, and so does that fraction, up to a limit. */
const NEAREST_PER_ASPECT = 1e-8;
const MAX_NEAREST = 1e-2;

/** The functions of a scheme that do not vanish at two points of one triangle. */
@unmanaged
export class Shapes {
  scheme: Scheme;
  cavity: Cavity;
  withHessians: bool;
  count: i32;
  jets: Jet;
  /** The number of each function in the scheme. One may appear twice, once for each point. */
  numbers: Ints;
  private phi: Jet;

  static of(scheme: Scheme, withHessians: bool): Shapes {
    const shapes = scratchRecord<Shapes>(),
      cavity = Cavity.on(scheme.mesh);
    shapes.scheme = scheme;
    shapes.cavity = cavity;
    shapes.withHessians = withHessians || scheme.functions == Functions.Farin;
    shapes.jets = scratchJets(3 * cavity.capacity);
    shapes.numbers = scratchInts(3 * cavity.capacity);
    shapes.phi = shapes.perNode > 1 ? scratchJets(cavity.capacity) : shapes.jets;
    return shapes;
  }

  @inline private get perNode(): i32 {
    return this.scheme.functions == Functions.Farin ? 3 : this.scheme.functions == Functions.SecondOrder ? 2 : 1;
  }

  /** Moves a point into the triangle, and out along its ray from a corner that is too near. Gives the corner that it was on, or −1. */
  private settle(triangle: i32, point: Doubles): i32 {
    const cavity = this.cavity,
      x = scratch(9),
      y = x.from(3),
      shares = x.from(6);
    let on = -1,
      largest = 0,
      sum: f64 = 0,
      isOutside = false;
    for (let k = 0; k < 3; k++) {
      const corner = cavity.mesh.pointAt(4 * triangle + k);
      x[k] = corner[0] - cavity.originX - point[0];
      y[k] = corner[1] - cavity.originY - point[1];
      if (x[k] == 0 && y[k] == 0) on = k;
    }
    for (let k = 0, i = 1, j = 2; k < 3; i = j, j = k++) {
      const share = x[i] * y[j] - y[i] * x[j];
      if (share < 0) isOutside = true;
      shares[k] = max(share, 0);
      sum += shares[k];
      if (shares[k] > shares[largest]) largest = k;
    }
    const i = (largest + 1) % 3,
      j = (largest + 2) % 3,
      rest = shares[i] + shares[j];
    const aspect = max(x[i] * x[i] + y[i] * y[i], x[j] * x[j] + y[j] * y[j]) / sum;
    const nearest = min(max(NEAREST, NEAREST_PER_ASPECT * aspect), MAX_NEAREST);
    if (!isOutside && rest >= nearest * sum) return -1;
    // The ray from the nearest corner through the point, as far as the opposite edge.
    const t = rest > 0 ? shares[j] / rest : 0.5;
    const rayX = x[i] + t * (x[j] - x[i]) - x[largest],
      rayY = y[i] + t * (y[j] - y[i]) - y[largest];
    const spacing = cavity.mesh.spacings[cavity.mesh.corner(4 * triangle + largest).node];
    const least = nearest * sqrt(min(1, spacing / (rayX * rayX + rayY * rayY))),
      reach = max(rest / sum, least);
    if (!isOutside && reach > least) return -1;
    point[0] += x[largest] + reach * rayX;
    point[1] += y[largest] + reach * rayY;
    return on;
  }

  /** Sets the values at a node exactly, and Farin's gradients too. */
  private setCardinal(lanes: v128, corner: i32): void {
    const own = this.perNode * corner,
      vectors = this.scheme.vectors,
      node = this.cavity.neighbour(corner).node;
    for (let i = 0; i < this.count; i++) {
      const jet = this.jets.at(i),
        k = i - own - 1;
      jet.value = where(lanes, splat(i == own ? 1 : 0), jet.value);
      if (this.scheme.functions != Functions.Farin) continue;
      const isSlope = k == 0 || k == 1;
      jet.x = where(lanes, splat(!isSlope ? 0 : vectors.exists ? vectors[4 * node + 2 * k] : <f64>(1 - k)), jet.x);
      jet.y = where(lanes, splat(!isSlope ? 0 : vectors.exists ? vectors[4 * node + 2 * k + 1] : <f64>k), jet.y);
    }
  }

  private blendCoordinates(): void {
    const cavity = this.cavity,
      blend = this.scheme.blend,
      phi = this.phi;
    naturalCoordinates(cavity, blend == 1, this.withHessians, phi);
    if (blend == 0 || blend == 1) return;
    const laplace = scratchJets(cavity.size);
    naturalCoordinates(cavity, true, this.withHessians, laplace);
    for (let i = 0; i < cavity.size; i++)
      phi.at(i).addScaled(splat(blend), laplace.at(i).addScaled(splat(-1), phi.at(i)));
  }

  private build(): i32 {
    const scheme = this.scheme,
      cavity = this.cavity,
      numbers = this.numbers;
    if (scheme.functions == Functions.Farin) return farinFunctions(scheme, cavity, this.phi, this.jets, numbers);
    if (scheme.functions == Functions.SecondOrder) return secondOrderFunctions(cavity, this.phi, this.jets, numbers);
    for (let i = 0; i < cavity.size; i++) numbers[i] = cavity.neighbour(i).node;
    return scheme.functions == Functions.Enriched ? appendEnrichment(scheme, cavity, this.jets, numbers) : cavity.size;
  }

  /**
   * For points in the closed triangle, relative to the cavity's origin. Where a derivative jumps, it is the limit
   * from inside the triangle. False if they have too many neighbours.
   */
  evaluate(triangle: i32, x: v128, y: v128): bool {
    const mark = scratchMark(),
      p = scratch(4),
      q = p.from(2);
    p.setPair(0, pairOf(first(x), first(y)));
    q.setPair(0, pairOf(second(x), second(y)));
    const cornerOfP = this.settle(triangle, p),
      cornerOfQ = this.settle(triangle, q);
    const settledX = pairOf(p[0], q[0]),
      settledY = pairOf(p[1], q[1]),
      dx = sub(x, settledX),
      dy = sub(y, settledY);
    this.cavity.start(triangle, settledX, settledY);
    if (!this.cavity.grow(settledX, settledY)) return false;
    this.blendCoordinates();
    this.count = this.build();
    if (v128.any_true(v128.or(dx, dy))) for (let i = 0; i < this.count; i++) this.jets.at(i).shift(dx, dy);
    if (cornerOfP >= 0) this.setCardinal(i64x2(-1, 0), cornerOfP);
    if (cornerOfQ >= 0) this.setCardinal(i64x2(0, -1), cornerOfQ);
    releaseScratch(mark);
    return true;
  }
}

// Functions built from natural-neighbour coordinates φ. Each writes jets and their numbers, and returns how many.
import { Ints } from "../dense/arrays";
import { add, div, dot2, mul, neg, root, splat, sub } from "../dense/simd";
import { lengthOf } from "../geometry/polygon";
import { Cavity } from "./cavity";
import { Jet, scratchJets } from "./jet";
import { Scheme } from "./scheme";

/**
 * Farin's (1990) cubic Bézier form, as the Hermite functions of Sukumar and Moran (1999). Its sums over pairs and
 * triples of neighbours collapse to φ_I (1 + φ_I − Σ φ_J²) for a value, and for the slopes to
 * φ_I [(1 + φ_I)(x − x_I) − Σ φ_J² (x_J − x_I)] / 2.
 */
export function farinFunctions(scheme: Scheme, cavity: Cavity, phi: Jet, jets: Jet, numbers: Ints): i32 {
  const squares = scratchJets(7).clear(),
    momentX = squares.at(1).clear(),
    momentY = squares.at(2).clear();
  const work = squares.at(3),
    factor = squares.at(4),
    slopeX = squares.at(5),
    slopeY = squares.at(6);
  const one = splat(1),
    zero = splat(0),
    half = splat(0.5);
  for (let i = 0; i < cavity.size; i++) {
    work.setProduct(phi.at(i), phi.at(i));
    squares.addScaled(one, work);
    momentX.addScaled(cavity.neighbour(i).x, work);
    momentY.addScaled(cavity.neighbour(i).y, work);
  }
  for (let i = 0; i < cavity.size; i++) {
    const own = phi.at(i),
      p = cavity.neighbour(i);
    factor.setConstant(one).addScaled(one, own);
    slopeX
      .setProduct(factor, work.set(neg(p.x), one, zero))
      .addScaled(p.x, squares)
      .addScaled(neg(one), momentX);
    slopeY
      .setProduct(factor, work.set(neg(p.y), zero, one))
      .addScaled(p.y, squares)
      .addScaled(neg(one), momentY);
    jets.at(3 * i).setProduct(own, factor.addScaled(neg(one), squares));
    for (let k = 0; k < 2; k++) {
      const x = scheme.vectors.exists ? scheme.vectors[4 * p.node + 2 * k] : <f64>(1 - k);
      const y = scheme.vectors.exists ? scheme.vectors[4 * p.node + 2 * k + 1] : <f64>k;
      work
        .clear()
        .addScaled(mul(half, splat(x)), slopeX)
        .addScaled(mul(half, splat(y)), slopeY);
      jets.at(3 * i + 1 + k).setProduct(own, work);
    }
    for (let k = 0; k < 3; k++) numbers[3 * i + k] = 3 * p.node + k;
  }
  return 3 * cavity.size;
}

/** Σ φ_I (u_I − β Δu_I) with β = Σ φ_J |x_J − x|² / 4 (Belikov and Semenov 2000). */
export function secondOrderFunctions(cavity: Cavity, phi: Jet, jets: Jet, numbers: Ints): i32 {
  const minusBeta = scratchJets(2).clear(),
    work = minusBeta.at(1);
  for (let i = 0; i < cavity.size; i++) {
    const p = cavity.neighbour(i);
    work.set(neg(p.squared), add(p.x, p.x), add(p.y, p.y), -2);
    minusBeta.addScaled(splat(0.25), work.setProduct(work, phi.at(i)));
  }
  for (let i = 0; i < cavity.size; i++) {
    jets
      .at(2 * i)
      .clear()
      .addScaled(splat(1), phi.at(i));
    jets.at(2 * i + 1).setProduct(minusBeta, phi.at(i));
    for (let k = 0; k < 2; k++) numbers[2 * i + k] = 2 * cavity.neighbour(i).node + k;
  }
  return 2 * cavity.size;
}

/** Appends (√(r / r₀) − √(r_I / r₀)) φ_I to φ for each enriched node. The shift leaves the other unknowns nodal values. */
export function appendEnrichment(scheme: Scheme, cavity: Cavity, phi: Jet, numbers: Ints): i32 {
  let count = cavity.size;
  for (let i = 0; i < cavity.size; i++) {
    const p = cavity.neighbour(i);
    if (scheme.extras[p.node] < 0) continue;
    const tip = scheme.vectors.from(3 * p.node),
      node = cavity.mesh.point(p.node),
      perRadius = 1 / tip[2];
    const nodeX = node[0] - tip[0],
      nodeY = node[1] - tip[1];
    const x = sub(splat(nodeX), p.x),
      y = sub(splat(nodeY), p.y),
      squared = dot2(x, y, x, y);
    const value = root(mul(root(squared), splat(perRadius))),
      slope = div(value, add(squared, squared));
    const jet = phi
      .at(count)
      .set(sub(value, splat(sqrt(lengthOf(nodeX, nodeY) * perRadius))), mul(slope, x), mul(slope, y));
    jet.setProduct(jet, phi.at(i));
    numbers[count++] = scheme.extras[p.node];
  }
  return count;
}

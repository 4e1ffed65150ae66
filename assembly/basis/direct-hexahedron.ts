// The direct serendipity space of degree r ≥ 3 on a hexahedron with flat faces (Arbogast and Wang 2023): P_r and 3 (r + 1)
// supplements. λ is the distance to a side, and t = (1 + R) / 2 runs from 0 on an axis's low side to 1 on its high one.
import { Doubles, none } from "../dense/arrays";
import { scratchRecord } from "../dense/records";
import { scratch, scratchInts } from "../dense/scratch";
import { Hexahedron } from "../geometry/hexahedron";
import { jet, Jet, Jets, scratchJets } from "../geometry/solid-jet";
import { Tetrahedra, tetrahedraOf } from "../geometry/tetrahedra";
import { vector, Vector, vectorAt } from "../geometry/vector";

/** In the order of SOLID_SUPPLEMENTS in src/elements/solid/direct.ts. */
export const enum Supplement {
  /** t is the trilinear map's reference coordinate. */
  Smooth,
  /** t is linear on six tetrahedra about the diagonal from corner 0 to 7. */
  Marching,
  /** t is linear on a central tetrahedron and the four at its faces. */
  Diamond,
}

@unmanaged
export class DirectSpace {
  hexahedron: Hexahedron;
  degree: i32;
  /** Whether it holds only the functions that span the traces on side 4, where t_z = 0. */
  isFace: bool;
  size: i32;
  /** ∇λ of each side, scaled so that λ is 1/2 at the centre. */
  slopes: Doubles;
  /** Absent for smooth supplements. */
  pieces: Tetrahedra;

  @inline get isSmooth(): bool {
    return changetype<usize>(this.pieces) == 0;
  }

  distance(side: i32, x: Vector): f64 {
    return vectorAt(this.slopes, side).along(this.hexahedron.corner(side & 1 ? 7 : 0), x);
  }

  /** λ of an axis's low side at a corner. */
  lowAt(axis: i32, corner: i32): f64 {
    return this.distance(2 * axis, this.hexahedron.corner(corner));
  }
}

function piecesOf(hexahedron: Hexahedron, supplement: Supplement, isOriginCentral: bool): Tetrahedra {
  const corners = scratchInts(24);
  for (let t = 0; t < 6; t++) {
    const own = corners.from(4 * t),
      first = t >> 1,
      second = (first + 1 + (t & 1)) % 3;
    if (supplement == Supplement.Marching) {
      own[0] = 0;
      own[1] = 1 << first;
      own[2] = (1 << first) | (1 << second);
      own[3] = 7;
    } else if (t < 4) {
      const tip = ((0x6530 >> (4 * t)) & 7) ^ (isOriginCentral ? 7 : 0);
      own[0] = tip;
      own[1] = tip ^ 1;
      own[2] = tip ^ 2;
      own[3] = tip ^ 4;
    } else for (let k = 0; k < 4; k++) own[k] = corners[4 * k] ^ 7;
  }
  return tetrahedraOf(hexahedron.points, corners, supplement == Supplement.Marching ? 6 : 5);
}

/** For diamonds, `isOriginCentral` tells whether corner 0 belongs to the central tetrahedron. */
export function directSpace(
  hexahedron: Hexahedron,
  degree: i32,
  supplement: Supplement,
  isOriginCentral: bool,
  isFace: bool,
): DirectSpace {
  const space = scratchRecord<DirectSpace>(),
    centre = hexahedron.at(vector(0.5, 0.5, 0.5)),
    plane = ((degree + 1) * (degree + 2)) / 2;
  space.hexahedron = hexahedron;
  space.degree = degree;
  space.isFace = isFace;
  space.size = isFace ? plane + 2 : (plane * (degree + 3)) / 3 + 3 * (degree + 1);
  space.slopes = scratch(18);
  space.pieces =
    supplement == Supplement.Smooth ? none<Tetrahedra>() : piecesOf(hexahedron, supplement, isOriginCentral);
  for (let side = 0; side < 6; side++) {
    const axis = side >> 1,
      base = (side & 1) << axis,
      j = 1 << ((axis + 1) % 3),
      k = 1 << ((axis + 2) % 3);
    const normal = hexahedron
      .corner(base | j | k)
      .minus(hexahedron.corner(base))
      .cross(hexahedron.corner(base | k).minus(hexahedron.corner(base | j)));
    vectorAt(space.slopes, side).copy(normal.times(0.5 / normal.along(hexahedron.corner(base), centre)));
  }
  return space;
}

/** On the edge where both other axes are high, λ_across = A + B λ_axis. This is B / A. */
function tilt(space: DirectSpace, axis: i32, across: i32): f64 {
  return (space.lowAt(across, 7) / space.lowAt(across, 7 ^ (1 << axis)) - 1) / space.lowAt(axis, 7);
}

/** A low side's λ on the high side of the third axis, where it is bilinear in t of `axis` and `across`. */
function onHighSide(space: DirectSpace, low: i32, axis: i32, across: i32, t: Jets): Jet {
  const u = 1 << axis,
    v = 1 << across,
    base = 7 ^ u ^ v;
  const a = space.lowAt(low, base),
    b = space.lowAt(low, base | u),
    c = space.lowAt(low, base | v);
  return t[axis].affine(b - a, a).plus(1, t[across].times(t[axis].affine(space.lowAt(low, 7) - c - b + a, c - a)));
}

/** The trace of ψ on that side: (λ_across − B λ_axis t_across) / A. */
function traceOfPsi(space: DirectSpace, axis: i32, across: i32, t: Jets): Jet {
  const scaled = onHighSide(space, across, axis, across, t).affine(1 / space.lowAt(across, 7 ^ (1 << axis)), 0);
  return scaled.plus(-tilt(space, axis, across), onHighSide(space, axis, axis, across, t).times(t[across]));
}

/** Writes t and ψ of each axis. The smooth ψ is the product of its two traces. */
function smoothParts(space: DirectSpace, x: Vector, t: Jets, psi: Jets): void {
  const reference = space.hexahedron.referenceOf(x),
    rows = scratch(9);
  space.hexahedron.inverseJacobian(reference, rows);
  for (let axis = 0; axis < 3; axis++) t[axis] = jet(reference[axis], vectorAt(rows, axis));
  for (let axis = 0; axis < 3; axis++)
    psi[axis] = traceOfPsi(space, axis, (axis + 1) % 3, t).times(traceOfPsi(space, axis, (axis + 2) % 3, t));
}

/** The same on tetrahedra. ψ is the linear interpolant, plus the bubble of each edge along which its trace is curved. */
function piecewiseParts(space: DirectSpace, x: Vector, t: Jets, psi: Jets): void {
  const pieces = space.pieces,
    piece = pieces.find(x, 0, pieces.count),
    shares = scratchJets(4);
  for (let k = 0; k < 4; k++) shares[k] = jet(pieces.barycentric(piece, k, x), pieces.gradient(piece, k));
  for (let axis = 0; axis < 3; axis++) {
    let ramp = shares[0].affine(0, 0),
      sum = ramp;
    for (let k = 0; k < 4; k++) {
      const p = pieces.node(piece, k);
      if ((p >> axis) & 1) ramp = ramp.plus(1, shares[k]);
      if ((p | (1 << axis)) != 7) continue;
      sum = sum.plus(1, shares[k]);
      for (let m = 0; m < 4; m++) {
        const r = pieces.node(piece, m),
          lacking = 7 ^ (r | (1 << axis));
        if (popcnt(lacking) == 1)
          sum = sum.plus(
            tilt(space, axis, ctz(lacking)) * (space.lowAt(axis, p) - space.lowAt(axis, r)),
            shares[k].times(shares[m]),
          );
      }
    }
    t[axis] = ramp;
    psi[axis] = sum;
  }
}

/** Monomials in 2λ − 1 of the low sides, which follow the cell's shape. Returns how many. */
function listPolynomials(space: DirectSpace, lambda: Jets, functions: Jets): i32 {
  const r = space.degree,
    x = lambda[0].affine(2, -1),
    y = lambda[2].affine(2, -1),
    z = lambda[4].affine(2, -1);
  let count = 0;
  for (let k = 0, inZ = z.power(0); k <= (space.isFace ? 0 : r); k++, inZ = inZ.times(z))
    for (let j = 0, inY = inZ; j + k <= r; j++, inY = inY.times(y))
      for (let i = 0, term = inY; i + j + k <= r; i++, term = term.times(x)) functions[count++] = term;
  return count;
}

/** Functions that span the space, at a point. */
export function spanningFunctions(space: DirectSpace, x: Vector): Jets {
  const r = space.degree,
    functions = scratchJets(space.size),
    lambda = scratchJets(6),
    t = scratchJets(3),
    psi = scratchJets(3),
    bubbles = scratchJets(3),
    sweeps = scratchJets(3);
  if (space.isSmooth) smoothParts(space, x, t, psi);
  else piecewiseParts(space, x, t, psi);
  for (let side = 0; side < 6; side++) lambda[side] = jet(space.distance(side, x), vectorAt(space.slopes, side));
  for (let axis = 0; axis < 3; axis++) {
    bubbles[axis] = lambda[2 * axis].times(lambda[2 * axis + 1]);
    sweeps[axis] = t[axis].affine(2, -1);
  }
  let count = listPolynomials(space, lambda, functions);
  for (let axis = 0; axis < (space.isFace ? 2 : 3); axis++) {
    const j = (axis + 1) % 3,
      k = (axis + 2) % 3,
      lower = bubbles[axis].times(lambda[2 * axis].power(r - 3)),
      edge = lower.times(lambda[2 * axis]);
    if (space.isFace) {
      functions[count++] = edge.times(sweeps[1 - axis]);
      continue;
    }
    functions[count++] = edge.times(sweeps[j]);
    functions[count++] = edge.times(sweeps[k]);
    functions[count++] = edge.times(sweeps[j]).times(sweeps[k]);
    functions[count++] = lower.times(psi[axis]);
    const face = bubbles[j].times(bubbles[k]).times(sweeps[axis]);
    for (let s = 0; s <= r - 4; s++)
      functions[count++] = face.times(lambda[2 * j].power(s)).times(lambda[2 * k].power(r - 4 - s));
  }
  return functions;
}

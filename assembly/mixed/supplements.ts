// The supplements of Arbogast and Tao (2019): vectors without divergence whose normal fluxes are the polynomials that
// the physical ones lack. A supplement is given by its moments ∫ μ σ · n, a row over [face][μ] with no net flux.
import { Doubles } from "../dense/arrays";
import { product, transposed } from "../dense/combine";
import { addScaled, dot } from "../dense/products";
import { factorQr } from "../dense/qr";
import { releaseScratch, scratch, scratchMark, scratchZeros } from "../dense/scratch";
import { addMul, mul, splat, sub, subMul } from "../dense/simd";
import { setProduct } from "../forms/conduction";
import { Hexahedron } from "../geometry/hexahedron";
import { vector } from "../geometry/vector";
import { Fluxes } from "../table/fluxes";
import { Mapping } from "./piola";
import { Settings, Supplement } from "./settings";
import { Side, Sides } from "./sides";

/** Below this independence, the symmetric supplements give way to the general ones. */
const LEAST_INDEPENDENCE: f64 = 0.02;

/**
 * The orthogonal complement of a uniform outflow and the leading moments of the polynomials without divergence. The
 * count is fixed, since faces that are nearly parallel leave the rank in doubt.
 */
function generalMoments(fluxes: Fluxes, settings: Settings): Doubles {
  const width = 6 * settings.perFace,
    count = settings.solenoidalCount,
    rows = scratchZeros((count + 1) * width);
  rows.copy(transposed(fluxes.moments, fluxes.vectorCount, width, count), count * width);
  for (let f = 0; f < 6; f++) rows[count * width + f * settings.perFace] = 1;
  return factorQr(rows, count + 1, width, 1e-14)
    .orthonormalRows(width)
    .from((width - settings.supplementCount) * width);
}

/** For r = 1: the least pivot of six rows' parts along the general supplements. It vanishes with the paper's (63) or (91). */
function independence(rows: Doubles, general: Doubles): f64 {
  const qr = factorQr(product(rows, transposed(general, 18, 6, 18), 6, 18, 6), 6, 6, 0);
  return qr.rank < 6 ? 0 : abs(qr.lower[35]);
}

/** The linear fluxes of zero mean on the three far faces. */
function symmetricMoments(sides: Sides): Doubles {
  const rows = scratchZeros(6 * 18);
  for (let k = 0; k < 6; k++) rows[18 * k + 3 * sides.far(k >> 1) + 1 + (k & 1)] = 1;
  return rows;
}

/**
 * The last two supplements have a coordinate of the frame at corner 0 as their flux on face 5, and return its total
 * through faces 1 and 3. Each bit of `choice` picks one of the two, which is the paper's s or t.
 */
function nonSymmetricMoments(hexahedron: Hexahedron, sides: Sides, choice: i32): Doubles {
  const rows = symmetricMoments(sides),
    top = sides.at(sides.far(2)),
    stride = top.face.stride,
    inverse = scratch(9);
  hexahedron.inverseJacobian(vector(0, 0, 0), inverse);
  for (let k = 0; k < 2; k++) {
    const flux = scratchZeros(stride),
      row = rows.from(18 * (4 + k)),
      onTop = row.from(3 * sides.far(2));
    for (let axis = 0; axis < 3; axis++)
      addScaled(flux, inverse[3 * k + axis], top.points.positions.from(axis * stride), stride);
    setProduct(flux, flux, top.face.weights, stride);
    for (let j = 0; j < 3; j++) onTop[j] = dot(flux, top.face.multipliers.from(j * stride), stride);
    row[3 * sides.far(k ^ ((choice >> k) & 1))] = -onTop[0];
  }
  return rows;
}

/** [supplement][face][μ], once the polynomials' moments are set. */
export function supplementMoments(hexahedron: Hexahedron, sides: Sides, fluxes: Fluxes, settings: Settings): Doubles {
  if (settings.supplement == Supplement.Simple) {
    const rows = scratchZeros(12);
    rows[sides.far(0)] = rows[6 + sides.far(1)] = 1;
    rows[sides.far(1)] = rows[6 + sides.far(2)] = -1;
    return rows;
  }
  const general = generalMoments(fluxes, settings);
  let best = general,
    most = LEAST_INDEPENDENCE;
  for (
    let choice = 0,
      choices = settings.supplement == Supplement.General ? 0 : settings.supplement == Supplement.Symmetric ? 1 : 4;
    choice < choices;
    choice++
  ) {
    const rows = choices == 1 ? symmetricMoments(sides) : nonSymmetricMoments(hexahedron, sides, choice),
      found = independence(rows, general);
    // The margin keeps round-off from choosing among equals.
    if (found < 1.001 * most) continue;
    best = rows;
    most = found;
  }
  return best;
}

/** Legendre polynomials on [0, 1] up to a degree, as [degree][P, −∫ P from 0][point]. The constant's second row is 0. */
function legendreRows(x: Doubles, degree: i32, stride: i32): Doubles {
  const rows = scratchZeros(2 * (degree + 2) * stride);
  rows.fill(stride, 1);
  for (let k = 1; k <= degree + 1; k++) {
    const now = rows.from(2 * k * stride),
      last = now.from(-2 * stride),
      before = rows.from(2 * max(k - 2, 0) * stride),
      n = <f64>k;
    for (let q = 0; q < stride; q += 2) {
      const s = addMul(splat(-1), splat(2), x.pair(q));
      now.setPair(q, subMul(mul(mul(splat((2 * n - 1) / n), s), last.pair(q)), splat((n - 1) / n), before.pair(q)));
      if (k > 1) last.setPair(stride + q, mul(splat(0.5 / (2 * n - 1)), sub(before.pair(q), now.pair(q))));
    }
  }
  return rows;
}

/**
 * Adds the reference vectors that have the supplements' fluxes on one side. The flux P_l(y) P_m(z) on x = 1 comes from
 * (x P_l P_m, −½ (1 + δ_m0) P_m ∫ P_l, −½ (1 + δ_l0) P_l ∫ P_m), which is the paper's (17) and (19).
 */
function addLifts(vectors: Doubles, side: Side, moments: Doubles, points: Mapping, settings: Settings): void {
  const count = settings.supplementCount,
    degree = settings.order + 1,
    stride = points.stride,
    face = side.face,
    onFace = face.stride;
  const x = side.axis,
    y = (x + 1) % 3,
    z = (x + 2) % 3,
    densities = scratchZeros(count * onFace);
  let isUsed = false;
  for (let a = 0; a < count; a++) {
    const density = densities.from(a * onFace),
      own = moments.from(6 * a * settings.perFace);
    for (let j = 0; j < settings.perFace; j++) addScaled(density, own[j], face.multipliers.from(j * onFace), onFace);
    setProduct(density, density, face.weights, onFace);
    isUsed = isUsed || dot(own, own, settings.perFace) > 0;
  }
  if (!isUsed) return;
  const faceY = legendreRows(side.points.reference.from(y * onFace), degree, onFace),
    faceZ = legendreRows(side.points.reference.from(z * onFace), degree, onFace);
  const inY = legendreRows(points.reference.from(y * stride), degree, stride),
    inZ = legendreRows(points.reference.from(z * stride), degree, stride);
  const modes = (degree + 1) * (degree + 1),
    lifts = scratch(3 * modes * stride),
    amounts = scratch(count * modes),
    test = scratch(onFace);
  for (let l = 0, mode = 0; l <= degree; l++) {
    for (let m = 0; m <= degree; m++, mode++) {
      const lift = lifts.from(3 * mode * stride),
        f = inY.from(2 * l * stride),
        g = inZ.from(2 * m * stride);
      for (let q = 0; q < stride; q += 2) {
        lift.setPair(
          x * stride + q,
          mul(sub(points.reference.pair(x * stride + q), splat(<f64>(1 - side.end))), mul(f.pair(q), g.pair(q))),
        );
        lift.setPair(y * stride + q, mul(splat(m == 0 ? 1 : 0.5), mul(f.pair(stride + q), g.pair(q))));
        lift.setPair(z * stride + q, mul(splat(l == 0 ? 1 : 0.5), mul(f.pair(q), g.pair(stride + q))));
      }
      setProduct(test, faceY.from(2 * l * onFace), faceZ.from(2 * m * onFace), onFace);
      for (let a = 0; a < count; a++)
        amounts[a * modes + mode] = <f64>((2 * l + 1) * (2 * m + 1)) * dot(test, densities.from(a * onFace), onFace);
    }
  }
  addScaled(vectors, 1, product(amounts, lifts, count, modes, 3 * stride), 3 * count * stride);
}

/** Fills rows of zeros with the supplements that have the given moments. */
export function addSupplements(
  vectors: Doubles,
  sides: Sides,
  moments: Doubles,
  points: Mapping,
  settings: Settings,
): void {
  const mark = scratchMark();
  for (let f = 0; f < 6; f++) {
    addLifts(vectors, sides.at(f), moments.from(f * settings.perFace), points, settings);
    releaseScratch(mark);
  }
  points.piola(vectors, settings.supplementCount);
}

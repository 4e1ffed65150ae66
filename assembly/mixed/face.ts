// The multipliers on a quadrilateral face. They depend only on the face's own ring, so both its cells agree on them.
import { Doubles, even, Ints } from "../dense/arrays";
import { addScaled, dot } from "../dense/products";
import { scratchRecord } from "../dense/records";
import { releaseScratch, scratch, scratchMark, scratchZeros } from "../dense/scratch";
import { scale } from "../dense/triangular";
import { setProduct } from "../forms/conduction";
import { Vector, vectorAt } from "../geometry/vector";
import { Batch } from "../table/batch";
import { openFace, placeOnBilinear } from "../table/faces";
import { Status } from "../table/status";
import { Settings } from "./settings";

/** The products of powers of some rows, one for each list of exponents. */
export function monomialRows(
  exponents: Ints,
  count: i32,
  variables: Doubles,
  variableCount: i32,
  stride: i32,
): Doubles {
  const rows = scratch(count * stride);
  rows.fill(count * stride, 1);
  for (let m = 0; m < count; m++) {
    const row = rows.from(m * stride);
    for (let k = 0; k < variableCount; k++)
      for (let power = exponents[m * variableCount + k]; power > 0; power--)
        setProduct(row, row, variables.from(k * stride), stride);
  }
  return rows;
}

/** Rows over the points of the face rule, which runs from the ring's first vertex towards its second and its last. */
@unmanaged
export class Face {
  stride: i32;
  /** They sum to 1: shares of the area, or for mapped spaces of the reference square. */
  weights: Doubles;
  /** [multiplier][point], orthonormal under the weights. The first is 1. */
  multipliers: Doubles;
}

function faceThrough(a: Vector, b: Vector, c: Vector, d: Vector, settings: Settings): Face {
  const face = scratchRecord<Face>(),
    rule = settings.faceRule,
    stride = even(rule.count);
  // With s and t from −1 to 1, the face is (s + α s t) p + (t + β s t) r about its middle.
  const along = b.minus(a),
    back = c.minus(d),
    p = along.plus(back),
    r = d.minus(a).plus(c.minus(b)),
    twist = back.minus(along),
    normal = p.cross(r);
  const share = settings.isMapped ? 0 : 1 / normal.dot(normal),
    alpha = share * twist.cross(r).dot(normal),
    beta = share * p.cross(twist).dot(normal);
  const weights = scratchZeros(stride),
    plane = scratchZeros(2 * stride),
    weighted = scratch(stride);
  for (let q = 0; q < rule.count; q++) {
    const s = 2 * rule.coordinate(0)[q] - 1,
      t = 2 * rule.coordinate(1)[q] - 1;
    plane[q] = s + alpha * s * t;
    plane[stride + q] = t + beta * s * t;
    weights[q] = rule.weights[q] * (1 + beta * s + alpha * t);
  }
  const multipliers = monomialRows(settings.faceMonomials, settings.perFace, plane, 2, stride);
  for (let j = 0; j < settings.perFace; j++) {
    const own = multipliers.from(j * stride);
    setProduct(weighted, weights, own, stride);
    const factor = j == 0 ? 1 : 1 / sqrt(dot(own, weighted, stride));
    scale(own, factor, stride);
    for (let k = j + 1; k < settings.perFace; k++) {
      const later = multipliers.from(k * stride);
      addScaled(later, -factor * dot(later, weighted, stride), own, stride);
    }
  }
  face.stride = stride;
  face.weights = weights;
  face.multipliers = multipliers;
  return face;
}

export function faceOf(coordinates: Doubles, ring: Ints, settings: Settings): Face {
  return faceThrough(
    vectorAt(coordinates, ring[0]),
    vectorAt(coordinates, ring[1]),
    vectorAt(coordinates, ring[2]),
    vectorAt(coordinates, ring[3]),
    settings,
  );
}

export function tabulateMultipliers(batch: Batch, settings: Settings): Status {
  const mark = scratchMark(),
    coordinates = batch.cells.coordinates;
  for (let i = 0; i < batch.count; i++) {
    const ring = batch.cells.verticesOf(batch.items[i]),
      origin = vectorAt(coordinates, ring[0]),
      corners = scratch(12);
    for (let k = 0; k < 4; k++) vectorAt(corners, k).setDifference(vectorAt(coordinates, ring[k]), origin);
    const table = openFace(batch, i, origin, settings.faceRule.count);
    placeOnBilinear(
      table,
      settings.faceRule,
      vectorAt(corners, 0),
      vectorAt(corners, 1),
      vectorAt(corners, 2),
      vectorAt(corners, 3),
    );
    table.values.copy(faceOf(coordinates, ring, settings).multipliers, table.size * table.stride);
    releaseScratch(mark);
  }
  return Status.Done;
}

/** The L2 projection onto the multipliers of the face through four points, as [multiplier][point of the rule]. */
export function faceProjection(corners: Doubles, settings: Settings, projection: Doubles): void {
  const face = faceThrough(
      vectorAt(corners, 0),
      vectorAt(corners, 1),
      vectorAt(corners, 2),
      vectorAt(corners, 3),
      settings,
    ),
    count = settings.faceRule.count;
  for (let j = 0; j < settings.perFace; j++)
    for (let q = 0; q < count; q++) projection[j * count + q] = face.weights[q] * face.multipliers[j * face.stride + q];
}

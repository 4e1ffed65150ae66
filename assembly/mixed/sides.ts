import { Doubles, Ints, none } from "../dense/arrays";
import { multiplyTransposed } from "../dense/products";
import { scratchRecord } from "../dense/records";
import { scratch, scratchZeros } from "../dense/scratch";
import { addProduct } from "../forms/conduction";
import { weightedRows } from "../forms/terms";
import { Hexahedron } from "../geometry/hexahedron";
import { positionIn } from "../geometry/polyhedron";
import { Face, faceOf } from "./face";
import { addPolynomials, Mapping, mappingAt } from "./piola";
import { Settings } from "./settings";

/** A face as one of its cells sees it. */
@unmanaged
export class Side {
  face: Face;
  /** The face rule's points in the cell. */
  points: Mapping;
  /** It lies where this reference coordinate equals `end`. */
  axis: i32;
  end: i32;

  /** Writes ∫ μ ψ · n of the polynomials, as rows of `step` for each μ. */
  setMoments(hexahedron: Hexahedron, settings: Settings, moments: Doubles, step: i32): void {
    const stride = this.face.stride,
      rule = settings.faceRule,
      n = settings.polynomialCount;
    const vectors = scratchZeros(3 * n * stride),
      outflows = scratchZeros(n * stride),
      area = scratch(stride),
      weights = scratchZeros(stride);
    addPolynomials(hexahedron, this.points, settings, vectors, none<Doubles>(), none<Doubles>());
    for (let k = 0; k < 3; k++) {
      for (let q = 0; q < stride; q += 2) area.setPair(q, this.points.area(this.axis, k, q));
      for (let a = 0; a < n; a++)
        addProduct(outflows.from(a * stride), area, vectors.from((3 * a + k) * stride), stride);
    }
    for (let q = 0; q < rule.count; q++) weights[q] = this.end ? rule.weights[q] : -rule.weights[q];
    const block = scratch(settings.perFace * n);
    multiplyTransposed(
      block,
      weightedRows(this.face.multipliers, settings.perFace, weights, stride),
      settings.perFace,
      outflows,
      n,
      stride,
    );
    for (let j = 0; j < settings.perFace; j++) moments.from(j * step).copy(block.from(j * n), n);
  }
}

/** `corners` has the mesh's vertex at each corner of the hexahedron. */
export function sideOf(
  hexahedron: Hexahedron,
  corners: Ints,
  coordinates: Doubles,
  ring: Ints,
  settings: Settings,
): Side {
  const side = scratchRecord<Side>(),
    rule = settings.faceRule,
    face = faceOf(coordinates, ring, settings),
    reference = scratchZeros(3 * face.stride);
  const start = positionIn(corners, ring[0]),
    second = positionIn(corners, ring[1]),
    last = positionIn(corners, ring[3]);
  for (let k = 0; k < 3; k++) {
    const from = (start >> k) & 1,
      alongS = <f64>(((second >> k) & 1) - from),
      alongT = <f64>(((last >> k) & 1) - from);
    for (let q = 0; q < rule.count; q++)
      reference[k * face.stride + q] = <f64>from + alongS * rule.coordinate(0)[q] + alongT * rule.coordinate(1)[q];
  }
  side.face = face;
  side.points = mappingAt(hexahedron, reference, face.stride);
  side.axis = ctz(~(second ^ last));
  side.end = (start >> side.axis) & 1;
  return side;
}

/** A cell's six sides, in the order in which it lists its faces. */
@unmanaged
export class Sides {
  @inline at(f: i32): Side {
    return changetype<Side>(changetype<Ints>(this)[f]);
  }
  @inline put(f: i32, side: Side): void {
    changetype<Ints>(this)[f] = changetype<i32>(side);
  }

  /** The place of the side where a reference coordinate is 1: the faces 1, 3 and 5 of Arbogast and Tao. */
  far(axis: i32): i32 {
    let f = 0;
    while (this.at(f).axis != axis || this.at(f).end == 0) f++;
    return f;
  }
}

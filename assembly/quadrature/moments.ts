// Moments of edges, faces and solids. Points have three coordinates, in the plane too. Every anchor x₀ is on its piece,
// so that distances are differences of nearby points, and nothing cancels far from the origin.
import { Doubles, Ints, none } from "../dense/arrays";
import { addScaled } from "../dense/products";
import { scratchRecord } from "../dense/records";
import { releaseScratch, scratch, scratchMark } from "../dense/scratch";
import { vector, Vector, vectorAt } from "../geometry/vector";
import { Powers } from "./powers";

/** A face as the fan about its vertex mean, which is the same from both sides if it is warped. */
@unmanaged
class Fan {
  size: i32;
  ring: Ints;
  /** Its first vertex, and the centre relative to that. */
  start: Vector;
  centre: Vector;
  /** The vertices relative to the centre, with the first again at the end. */
  spokes: Doubles;

  static of(vertices: Doubles, ring: Ints, size: i32): Fan {
    const fan = scratchRecord<Fan>(),
      start = vectorAt(vertices, ring[0]),
      centre = vector(0, 0, 0),
      spokes = scratch(3 * size + 3);
    for (let k = 0; k <= size; k++) {
      const spoke = vectorAt(spokes, k),
        point = vectorAt(vertices, ring[k < size ? k : 0]);
      spoke.x = point.x - start.x;
      spoke.y = point.y - start.y;
      spoke.z = point.z - start.z;
      // A triangle's fan is about its first vertex, where two of its three parts vanish.
      if (size > 3) centre.add(1 / <f64>size, spoke);
    }
    for (let k = 0; k <= size; k++) vectorAt(spokes, k).add(-1, centre);
    fan.size = size;
    fan.ring = ring;
    fan.start = start;
    fan.centre = centre;
    fan.spokes = spokes;
    return fan;
  }

  centreFrom(point: Vector): Vector {
    const offset = this.start.minus(point);
    offset.add(1, this.centre);
    return offset;
  }

  /** direction · (a × b) for the spokes of edge k. */
  flux(k: i32, direction: Vector): f64 {
    const a = vectorAt(this.spokes, k),
      b = vectorAt(this.spokes, k + 1);
    return (
      direction.x * (a.y * b.z - a.z * b.y) +
      direction.y * (a.z * b.x - a.x * b.z) +
      direction.z * (a.x * b.y - a.y * b.x)
    );
  }

  unitNormal(): Vector {
    const normal = vector(0, 0, 0),
      area = vector(0, 0, 0),
      zero = vector(0, 0, 0);
    for (let k = 0; k < this.size; k++) {
      area.setArea(zero, vectorAt(this.spokes, k), vectorAt(this.spokes, k + 1));
      normal.add(1, area);
    }
    normal.scale(normal.length > 0 ? 1 / normal.length : 0);
    return normal;
  }

  isFlat(normal: Vector): bool {
    for (let k = 0; k < this.size; k++)
      if (abs(vectorAt(this.spokes, k).dot(normal)) > 1e-14 * vectorAt(this.spokes, k).length) return false;
    return true;
  }
}

/** The monomials about an origin, and working rows. */
@unmanaged
class Integrator {
  powers: Powers;
  vertices: Doubles;
  origin: Vector;
  edge: Doubles;
  face: Doubles;

  static of(dimension: i32, degree: i32, vertices: Doubles, origin: Doubles): Integrator {
    const integrator = scratchRecord<Integrator>();
    integrator.powers = Powers.of(dimension, degree);
    integrator.vertices = vertices;
    integrator.origin = vectorAt(origin, 0);
    integrator.edge = scratch(integrator.powers.count);
    integrator.face = scratch(integrator.powers.count);
    return integrator;
  }

  /** The means of the monomials along an edge. */
  alongEdge(a: i32, b: i32): Doubles {
    this.powers.evaluate(this.edge, vectorAt(this.vertices, b).minus(this.origin));
    this.powers.lift(this.edge, 1, vectorAt(this.vertices, a).minus(this.origin));
    return this.edge;
  }

  /** ∫ f direction · n over a face. `stored`, if there, has the moments of the face's `edges`. */
  overFace(fan: Fan, direction: Vector, stored: Doubles, edges: Ints): Doubles {
    const count = this.powers.count,
      face = this.face;
    face.fill(count, 0);
    for (let k = 0; k < fan.size; k++) {
      const weight = fan.flux(k, direction);
      if (weight == 0) continue;
      const row = stored.exists
        ? stored.from(edges[k] * count)
        : this.alongEdge(fan.ring[k], fan.ring[k + 1 < fan.size ? k + 1 : 0]);
      addScaled(face, weight / row[0], row, count);
    }
    this.powers.lift(face, 2, fan.centreFrom(this.origin));
    return face;
  }
}

/** Adds Σ h ∫ f over some faces of a solid, with h measured from the apex. In the plane, adds the faces' own moments. */
export function addFaceMoments(
  dimension: i32,
  degree: i32,
  vertices: Doubles,
  origin: Doubles,
  apex: Doubles,
  offsets: Ints,
  rings: Ints,
  count: i32,
  sums: Doubles,
): void {
  const integrator = Integrator.of(dimension, degree, vertices, origin),
    up = vector(0, 0, 1),
    mark = scratchMark();
  for (let f = 0; f < count; f++) {
    const fan = Fan.of(vertices, rings.from(offsets[f]), offsets[f + 1] - offsets[f]);
    const face = integrator.overFace(
      fan,
      dimension == 2 ? up : fan.centreFrom(vectorAt(apex, 0)),
      none<Doubles>(),
      none<Ints>(),
    );
    addScaled(sums, 1, face, integrator.powers.count);
    releaseScratch(mark);
  }
}

/** Adds Σ w f at points of a curved surface, which are relative to `shift`. */
export function addPointMoments(
  degree: i32,
  points: Doubles,
  weights: Doubles,
  count: i32,
  shift: Doubles,
  sums: Doubles,
): void {
  const powers = Powers.of(3, degree),
    values = scratch(powers.count),
    mark = scratchMark();
  for (let q = 0; q < count; q++) {
    const point = vector(shift[0], shift[1], shift[2]);
    point.add(1, vectorAt(points, q));
    powers.evaluate(values, point);
    addScaled(sums, weights[q], values, powers.count);
    releaseScratch(mark);
  }
}

/** Turns the sums over the surface of each solid into its moments. The apexes are relative to the origin. */
export function liftSolids(degree: i32, apexes: Doubles, count: i32, sums: Doubles): void {
  const powers = Powers.of(3, degree);
  for (let i = 0; i < count; i++) powers.lift(sums.from(i * powers.count), 3, vectorAt(apexes, i));
}

/** Adds the ten moments up to degree 2 about the apex, in closed form, for the cones to some faces. */
export function addConeInertia(
  vertices: Doubles,
  apex: Doubles,
  offsets: Ints,
  rings: Ints,
  count: i32,
  sums: Doubles,
): void {
  const mark = scratchMark();
  for (let f = 0; f < count; f++) {
    const fan = Fan.of(vertices, rings.from(offsets[f]), offsets[f + 1] - offsets[f]),
      centre = fan.centreFrom(vectorAt(apex, 0));
    const c = changetype<Doubles>(centre);
    for (let k = 0; k < fan.size; k++) {
      const volume = fan.flux(k, centre) / 6,
        a = fan.spokes.from(3 * k),
        b = a.from(3);
      if (volume == 0) continue;
      sums[0] += volume;
      // A tetrahedron has ∫ x xᵀ = V (Σ v vᵀ + Σ v Σ vᵀ) / 20, and these have the corners 0, c, c + a and c + b.
      for (let i = 0, m = 4; i < 3; i++) {
        const ai = c[i] + a[i],
          bi = c[i] + b[i],
          si = c[i] + ai + bi;
        sums[1 + i] += 0.25 * volume * si;
        for (let j = i; j < 3; j++, m++) {
          const aj = c[j] + a[j],
            bj = c[j] + b[j];
          sums[m] += 0.05 * volume * (c[i] * c[j] + ai * aj + bi * bj + si * (c[j] + aj + bj));
        }
      }
    }
    releaseScratch(mark);
  }
}

/** The moments of each edge of a mesh. */
export function edgeMoments(
  dimension: i32,
  degree: i32,
  vertices: Doubles,
  origin: Doubles,
  ends: Ints,
  count: i32,
  moments: Doubles,
): void {
  const integrator = Integrator.of(dimension, degree, vertices, origin),
    width = integrator.powers.count,
    mark = scratchMark();
  for (let e = 0; e < count; e++) {
    const a = ends[2 * e],
      b = ends[2 * e + 1];
    addScaled(
      moments.from(e * width),
      vectorAt(vertices, b).minus(vectorAt(vertices, a)).length,
      integrator.alongEdge(a, b),
      width,
    );
    releaseScratch(mark);
  }
}

/**
 * The moments of each polygon of a mesh, from those of its edges. In space each is also added to the sums of the two
 * cells that it bounds, whose apexes are their first vertices.
 */
export function faceMoments(
  dimension: i32,
  degree: i32,
  vertices: Doubles,
  origin: Doubles,
  offsets: Ints,
  rings: Ints,
  edges: Ints,
  count: i32,
  stored: Doubles,
  moments: Doubles,
  faceCells: Ints,
  apexes: Ints,
  sums: Doubles,
): void {
  const integrator = Integrator.of(dimension, degree, vertices, origin),
    width = integrator.powers.count,
    mark = scratchMark();
  for (let f = 0; f < count; f++) {
    const fan = Fan.of(vertices, rings.from(offsets[f]), offsets[f + 1] - offsets[f]),
      normal = fan.unitNormal();
    const own = moments.from(f * width),
      sides = edges.from(offsets[f]);
    own.copy(integrator.overFace(fan, normal, stored, sides), width);
    for (let side = 0; dimension == 3 && side < 2 && faceCells[2 * f + side] >= 0; side++) {
      const cell = faceCells[2 * f + side],
        sign = side == 0 ? 1.0 : -1.0,
        reach = fan.centreFrom(vectorAt(vertices, apexes[cell]));
      if (fan.isFlat(normal)) addScaled(sums.from(cell * width), sign * reach.dot(normal), own, width);
      else addScaled(sums.from(cell * width), sign, integrator.overFace(fan, reach, stored, sides), width);
    }
    releaseScratch(mark);
  }
}

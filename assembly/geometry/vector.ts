import { Doubles } from "../dense/arrays";
import { scratchRecord } from "../dense/records";

/** Three doubles in a row. Methods that return a vector put it on the scratch stack; `set` and `add` work in place. */
@unmanaged
export class Vector {
  x: f64;
  y: f64;
  z: f64;

  @inline @operator("[]") get(axis: i32): f64 {
    return changetype<Doubles>(this)[axis];
  }
  @inline set(x: f64, y: f64, z: f64): void {
    this.x = x;
    this.y = y;
    this.z = z;
  }
  @inline copy(v: Vector): void {
    this.set(v.x, v.y, v.z);
  }
  /** this += factor v */
  @inline add(factor: f64, v: Vector): void {
    this.set(this.x + factor * v.x, this.y + factor * v.y, this.z + factor * v.z);
  }
  @inline scale(factor: f64): void {
    this.set(factor * this.x, factor * this.y, factor * this.z);
  }
  @inline setDifference(a: Vector, b: Vector): void {
    this.set(a.x - b.x, a.y - b.y, a.z - b.z);
  }
  /** The vector area of a triangle: (b − a) × (c − a) / 2. */
  @inline setArea(a: Vector, b: Vector, c: Vector): void {
    const ux = b.x - a.x,
      uy = b.y - a.y,
      uz = b.z - a.z,
      vx = c.x - a.x,
      vy = c.y - a.y,
      vz = c.z - a.z;
    this.set(0.5 * (uy * vz - uz * vy), 0.5 * (uz * vx - ux * vz), 0.5 * (ux * vy - uy * vx));
  }
  @inline dot(v: Vector): f64 {
    return this.x * v.x + this.y * v.y + this.z * v.z;
  }
  /** this · (to − from) */
  @inline along(from: Vector, to: Vector): f64 {
    return this.x * (to.x - from.x) + this.y * (to.y - from.y) + this.z * (to.z - from.z);
  }
  @inline get length(): f64 {
    return sqrt(this.dot(this));
  }

  plus(v: Vector): Vector {
    return vector(this.x + v.x, this.y + v.y, this.z + v.z);
  }
  minus(v: Vector): Vector {
    return vector(this.x - v.x, this.y - v.y, this.z - v.z);
  }
  times(factor: f64): Vector {
    return vector(factor * this.x, factor * this.y, factor * this.z);
  }
  cross(v: Vector): Vector {
    return vector(this.y * v.z - this.z * v.y, this.z * v.x - this.x * v.z, this.x * v.y - this.y * v.x);
  }
  unit(): Vector {
    return this.times(1 / this.length);
  }
}

/** On the scratch stack. @inline */
export function vector(x: f64, y: f64, z: f64): Vector {
  const v = scratchRecord<Vector>();
  v.set(x, y, z);
  return v;
}

/** A view of entry i of a flat list of vectors. @inline */
export function vectorAt(list: Doubles, i: i32): Vector {
  return changetype<Vector>(list.from(3 * i));
}

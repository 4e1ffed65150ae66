import { Vector } from "./vector";
import { Doubles } from "../dense/arrays";
import { scratchRecord } from "../dense/records";
import { scratch } from "../dense/scratch";
import { addMul, mul, splat } from "../dense/simd";

/** The value and the gradient of a function at one point in space. Results go on the scratch stack. */
@unmanaged
export class Jet {
  value: f64;
  x: f64;
  y: f64;
  z: f64;

  @inline get parts(): Doubles {
    return changetype<Doubles>(this);
  }

  /** this + factor · other */
  plus(factor: f64, other: Jet): Jet {
    const sum = scratchRecord<Jet>();
    sum.parts.setPair(0, addMul(this.parts.pair0, splat(factor), other.parts.pair0));
    sum.parts.setPair(2, addMul(this.parts.pair1, splat(factor), other.parts.pair1));
    return sum;
  }

  times(other: Jet): Jet {
    const product = scratchRecord<Jet>(),
      a = this.parts,
      b = other.parts;
    product.parts.setPair(0, addMul(mul(a.twice0, b.pair0), b.twice0, a.pair0));
    product.parts.setPair(2, addMul(mul(a.twice0, b.pair1), b.twice0, a.pair1));
    product.value = this.value * other.value;
    return product;
  }

  /** factor · this + shift */
  affine(factor: f64, shift: f64): Jet {
    const result = scratchRecord<Jet>();
    result.parts.setPair(0, mul(splat(factor), this.parts.pair0));
    result.parts.setPair(2, mul(splat(factor), this.parts.pair1));
    result.value += shift;
    return result;
  }

  power(exponent: i32): Jet {
    let result = this.affine(0, 1);
    for (let k = 0; k < exponent; k++) result = result.times(this);
    return result;
  }
}

/** A list of jets. */
@unmanaged
export class Jets {
  @inline @operator("[]") get(i: i32): Jet {
    return changetype<Jet>(changetype<Doubles>(this).from(4 * i));
  }
  @inline @operator("[]=") set(i: i32, jet: Jet): void {
    this[i].parts.setPair(0, jet.parts.pair0);
    this[i].parts.setPair(2, jet.parts.pair1);
  }
}

export function jet(value: f64, gradient: Vector): Jet {
  const result = scratchRecord<Jet>();
  result.value = value;
  result.x = gradient.x;
  result.y = gradient.y;
  result.z = gradient.z;
  return result;
}

/** Not cleared. */
export function scratchJets(count: i32): Jets {
  return changetype<Jets>(scratch(4 * count));
}

// Homogeneous integration (Chin and Sukumar 2020). On a flat piece G of dimension k that contains x₀, a monomial f of
// degree q has ∫ f = (Σ h ∫_side f + ∫ x₀ · ∇f) / (k + q), where h is the distance from x₀ to each side.
import { Doubles } from "../dense/arrays";
import { scratchRecord } from "../dense/records";
import { scratchBytes } from "../dense/scratch";
import { Vector } from "../geometry/vector";

/** A monomial's exponents, and the places of the monomials with one of them lowered. */
@unmanaged
class Power {
  x: f64;
  y: f64;
  z: f64;
  belowX: i32;
  belowY: i32;
  belowZ: i32;
  degree: i32;

  @inline get next(): Power {
    return changetype<Power>(changetype<usize>(this) + offsetof<Power>());
  }
}

/** The place of x^i y^j z^k: by degree, then by falling i, then by falling j. */
function placeOf(dimension: i32, i: i32, j: i32, k: i32): i32 {
  if (min(i, min(j, k)) < 0) return 0;
  const q = i + j + k,
    s = j + k;
  return dimension == 2 ? (q * (q + 1)) / 2 + j : (q * (q + 1) * (q + 2)) / 6 + (s * (s + 1)) / 2 + k;
}

/** The monomials up to a degree. */
@unmanaged
export class Powers {
  count: i32;
  private first: Power;

  static of(dimension: i32, degree: i32): Powers {
    const powers = scratchRecord<Powers>();
    powers.count = placeOf(dimension, degree + 1, 0, 0);
    powers.first = changetype<Power>(scratchBytes(<u64>powers.count * offsetof<Power>()));
    for (let q = 0, power = powers.first; q <= degree; q++) {
      for (let s = 0; s <= q; s++) {
        for (let k = 0; k <= (dimension == 2 ? 0 : s); k++, power = power.next) {
          power.x = q - s;
          power.y = s - k;
          power.z = k;
          power.belowX = placeOf(dimension, q - s - 1, s - k, k);
          power.belowY = placeOf(dimension, q - s, s - k - 1, k);
          power.belowZ = placeOf(dimension, q - s, s - k, k - 1);
          power.degree = q;
        }
      }
    }
    return powers;
  }

  /** The monomials at a point, which are the moments of a piece of dimension 0. */
  evaluate(values: Doubles, point: Vector): void {
    const x = point.x,
      y = point.y,
      z = point.z,
      count = this.count;
    values[0] = 1;
    for (let m = 1, power = this.first.next; m < count; m++, power = power.next)
      values[m] =
        power.x > 0 ? x * values[power.belowX] : power.y > 0 ? y * values[power.belowY] : z * values[power.belowZ];
  }

  /** Turns the sums Σ h ∫_side f into the moments of the piece. Each needs only moments of lower degree. */
  lift(sums: Doubles, dimension: i32, anchor: Vector): void {
    const x = anchor.x,
      y = anchor.y,
      z = anchor.z,
      count = this.count;
    for (let m = 0, power = this.first; m < count; m++, power = power.next) {
      const drift =
        power.x * x * sums[power.belowX] + power.y * y * sums[power.belowY] + power.z * z * sums[power.belowZ];
      sums[m] = (sums[m] + drift) / <f64>(dimension + power.degree);
    }
  }
}

// The flow stress σ = σ₀ (1 + (α / ε₀)ⁿ) at the equivalent plastic strain α (Rashid and Sadri 2012).
import { Batch } from "../table/batch";
import { Table } from "../table/table";
import { HARDENING_EXPONENT, HARDENING_STRAIN, YIELD_STRESS } from "./points";

/** A point that has just yielded counts as elastic, whatever the round-off. */
const MARGIN = 1e-11;

@unmanaged
export class Hardening {
  /** σ₀; ε₀, which is 0 if there is no hardening; and n ≤ 1. */
  yieldStress: f64;
  strain: f64;
  exponent: f64;
  /** Set by `flow`: the new α, and the von Mises stress's ratio to its trial value and derivative by it. */
  plasticStrain: f64;
  secant: f64;
  slope: f64;

  read(batch: Batch, table: Table, q: i32): void {
    this.yieldStress = batch.field(YIELD_STRESS).at(table, q);
    this.strain = batch.field(HARDENING_STRAIN).at(table, q);
    this.exponent = batch.field(HARDENING_EXPONENT).at(table, q);
  }

  /** y = (α / ε₀)ⁿ */
  gain(alpha: f64): f64 {
    return this.strain > 0 && alpha > 0 ? Math.pow(alpha / this.strain, this.exponent) : 0;
  }

  flowStress(alpha: f64): f64 {
    return this.yieldStress * (1 + this.gain(alpha));
  }

  /**
   * Solves trial − 3μ Δα = σ(α + Δα), and returns whether the point yields. σ has no finite slope at α = 0, so the
   * unknown is y. The equation is concave in y, and Newton's method descends to the root from a bound above it.
   */
  flow(trial: f64, mu: f64, alpha: f64): bool {
    const sigma = this.yieldStress,
      excess = trial - this.flowStress(alpha);
    this.plasticStrain = alpha;
    this.secant = this.slope = 1;
    if (excess <= MARGIN * trial) return false;
    this.plasticStrain += excess / (3 * mu);
    this.slope = 0;
    let y = min(trial / sigma - 1, this.gain(this.plasticStrain));
    for (let step = 0; y > 0 && step < 100; step++) {
      const strain = this.strain * Math.pow(y, 1 / this.exponent),
        steepness = sigma + (3 * mu * strain) / (this.exponent * y);
      const change = (sigma * (1 + y) + 3 * mu * (strain - alpha) - trial) / steepness;
      this.plasticStrain = max(alpha, strain);
      this.slope = sigma / steepness;
      if (change <= 1e-15 * y) break;
      y -= change;
    }
    this.secant = (sigma * (1 + y)) / trial;
    return true;
  }
}

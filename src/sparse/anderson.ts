/** Anderson acceleration of the iteration x ← x + f(x). For an affine f it is equivalent to GMRES. */
import { addScaled, computeDotProduct } from "./vectors.ts";

/** A difference of corrections is linearly dependent if orthogonalization leaves less than this fraction of its norm. */
const DEPENDENT_FRACTION = 1e-8;

/** A change in x, and the change in f that it causes. */
interface Secant {
  readonly step: Float64Array;
  readonly change: Float64Array;
}

export class AndersonAcceleration {
  /** The largest ratio so far of a change in x to the change in f, and at least 1. The error in x is about that times f. */
  amplification = 1;
  /** Their changes in f are orthonormal. */
  private readonly secants: Secant[] = [];
  private previous?: { readonly correction: Float64Array; readonly step: Float64Array };

  /** Overwrites `correction`, which is f(x), with the step that the caller then adds to x. */
  extrapolate(correction: Float64Array): void {
    const { previous } = this;
    const current = correction.slice();
    if (previous) {
      const change = current.slice();
      addScaled(change, -1, previous.correction);
      this.addSecant({ step: previous.step, change });
    }
    for (const { step, change } of this.secants) {
      const coefficient = computeDotProduct(change, current);
      addScaled(correction, -coefficient, change);
      addScaled(correction, -coefficient, step);
    }
    this.previous = { correction: current, step: correction.slice() };
  }

  private addSecant({ step, change }: Secant): void {
    const initialNorm = Math.sqrt(computeDotProduct(change, change));
    for (const other of this.secants) {
      const coefficient = computeDotProduct(other.change, change);
      addScaled(change, -coefficient, other.change);
      addScaled(step, -coefficient, other.step);
    }
    const norm = Math.sqrt(computeDotProduct(change, change));
    if (!(norm > DEPENDENT_FRACTION * initialNorm)) return;
    const secant = { step: step.map((value) => value / norm), change: change.map((value) => value / norm) };
    this.amplification = Math.max(this.amplification, Math.sqrt(computeDotProduct(secant.step, secant.step)));
    this.secants.push(secant);
  }
}

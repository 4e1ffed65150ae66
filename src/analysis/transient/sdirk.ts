/**
 * The two-stage SDIRK scheme of Alexander (1977) for diffusion, which is of second order and L-stable. Each stage is a
 * backward Euler step of length τ = γ Δt, so all share one matrix. The last stage starts from an estimate of u(t + Δt − τ):
 *
 *     t      t + τ    t + 2τ  ↓   t + 3τ
 *     ├────────┼────────┼─────·──┼──┤ t + Δt
 *
 * The estimate extrapolates the first stage. After a sudden change, that would carry fast modes past their equilibrium,
 * so two more stages are taken and it interpolates those instead, which is of first order and cannot overshoot.
 */
import type { Stepper } from "./stepper.ts";

export const SDIRK_GAMMA = 1 - Math.SQRT1_2;
/** The reversal between the stages that counts as an overshoot, relative to the range of the solution. */
const OVERSHOOT_TOLERANCE = 0.005;

/** Sets `target` to a + fraction · (b − a). It may be b. */
function interpolate(target: Float64Array, a: Float64Array, b: Float64Array, fraction: number): void {
  for (let i = 0; i < target.length; i++) target[i] = a[i] + fraction * (b[i] - a[i]);
}

/** A mode's rate changes sign between the stages exactly when the scheme's amplification factor is negative. */
function hasOvershot(start: Float64Array, firstStage: Float64Array, { u, change }: Stepper): boolean {
  let reversal = 0;
  let min = Infinity;
  let max = -Infinity;
  for (let i = 0; i < u.length; i++) {
    const firstChange = firstStage[i] - start[i];
    if (firstChange * change[i] < 0)
      reversal = Math.max(reversal, Math.min(Math.abs(firstChange), Math.abs(change[i])));
    min = Math.min(min, start[i], u[i]);
    max = Math.max(max, start[i], u[i]);
  }
  return reversal > OVERSHOOT_TOLERANCE * (max - min);
}

/** Advances a stepper whose τ is γ (to − from). `isDamped` takes the interpolated estimate in any case. */
export function advanceSdirk(stepper: Stepper, from: number, to: number, isDamped: boolean): void {
  const { u } = stepper;
  const tau = SDIRK_GAMMA * (to - from);
  const start = u.slice();
  stepper.advance(from, from + tau, 1);
  if (!isDamped) {
    const firstStage = u.slice();
    interpolate(u, start, firstStage, 1 / SDIRK_GAMMA - 1);
    stepper.advance(to - tau, to, 1);
    if (!hasOvershot(start, firstStage, stepper)) return;
    u.set(firstStage);
  }
  stepper.advance(from + tau, from + 2 * tau, 1);
  const secondStage = u.slice();
  stepper.advance(from + 2 * tau, from + 3 * tau, 1);
  interpolate(u, secondStage, u, 1 / SDIRK_GAMMA - 3);
  stepper.advance(to - tau, to, 1);
}

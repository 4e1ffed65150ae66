// Orthogonal polynomials on [−1, 1], by their three-term recurrences.
import { Doubles } from "../dense/arrays";

/** The Jacobi polynomials for the weight (1 − x)^α (1 + x)^β at x, from degree 0 up. `slopes` may be absent. */
export function jacobi(alpha: f64, beta: f64, degree: i32, x: f64, values: Doubles, slopes: Doubles): void {
  let value: f64 = 1,
    slope: f64 = 0,
    valueBefore: f64 = 0,
    slopeBefore: f64 = 0;
  for (let k = 0; k <= degree; k++) {
    values[k] = value;
    if (slopes.exists) slopes[k] = slope;
    // P(n) = (a x + b) P(n − 1) − c P(n − 2)
    const n = <f64>(k + 1),
      s = 2 * n + alpha + beta,
      divisor = 2 * n * (s - n) * (s - 2);
    const a = k == 0 ? s / 2 : ((s - 1) * s * (s - 2)) / divisor;
    const b = k == 0 ? (alpha - beta) / 2 : ((s - 1) * (alpha * alpha - beta * beta)) / divisor;
    const c = k == 0 ? 0 : (2 * (n + alpha - 1) * (n + beta - 1) * s) / divisor;
    const next = (a * x + b) * value - c * valueBefore,
      nextSlope = a * value + (a * x + b) * slope - c * slopeBefore;
    valueBefore = value;
    slopeBefore = slope;
    value = next;
    slope = nextSlope;
  }
}

export function legendre(degree: i32, x: f64, values: Doubles, slopes: Doubles): void {
  jacobi(0, 0, degree, x, values, slopes);
}

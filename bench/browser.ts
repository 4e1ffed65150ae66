/** The comparisons that the playground runs in its visitor's browser, the quickest first. */
import { Arena } from "../src/wasm/heap.ts";
import { basis, maxent, stiffness } from "./cases/elements.ts";
import { cg, cholesky } from "./cases/solvers.ts";
import { compare, type Ratio } from "./harness.ts";

/** The result of the comparison that has ended, and the name of the one that begins. */
export interface RaceReport {
  readonly ratio?: Ratio;
  readonly next?: string;
}

export function runRaces(report: (report: RaceReport) => void): void {
  let ratio: Ratio | undefined;
  for (const comparison of [basis, stiffness, maxent, cg, cholesky]) {
    report({ ratio, next: comparison.name });
    using arena = new Arena();
    ratio = compare(arena, comparison);
  }
  report({ ratio });
}

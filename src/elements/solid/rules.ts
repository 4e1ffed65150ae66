import type { Purpose } from "../../space/basis.ts";
import { uploadRule } from "../../space/rules.ts";
import { tetrahedronRule } from "../../space/solid-rules.ts";
import type { Arena } from "../../wasm/heap.ts";

/** The address of the rule that a linear element lays on each tetrahedron. `degree` is that for the stiffness. */
export function coneRule(arena: Arena, purpose: Purpose, degree = 1): number {
  return uploadRule(arena, tetrahedronRule(purpose === "norms" ? 5 : Math.max(degree, purpose === "mass" ? 2 : 1)));
}

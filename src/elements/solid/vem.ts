import type { Mesh } from "../../mesh/mesh.ts";
import type { Basis } from "../../space/basis.ts";
import { vertexBasis } from "../../space/face-trace.ts";
import { solidKernels } from "../../wasm/generated/solid.ts";
import { coneRule } from "./rules.ts";

/** Linear virtual elements on any polyhedron. */
export function solidVemBasis(mesh: Mesh): Basis {
  return vertexBasis(mesh, (arena, purpose) => {
    const rule = coneRule(arena, purpose);
    return (batch) => solidKernels().tabulateSolidVem.job(batch, rule);
  });
}

import { sizeAt } from "../../lists.ts";
import { isHexahedron } from "../../mesh/hexahedra.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import type { Basis, Purpose } from "../../space/basis.ts";
import { faceTrace, vertexBasis } from "../../space/face-trace.ts";
import { uploadRule } from "../../space/rules.ts";
import { cubeRule } from "../../space/solid-rules.ts";
import { solidKernels } from "../../wasm/generated/solid.ts";
import type { Arena } from "../../wasm/heap.ts";
import { coneRule } from "./rules.ts";

export function solidLagrangeObjection(mesh: Mesh, cell: number): string | undefined {
  return sizeAt(mesh.cells, cell) === 4 || isHexahedron(mesh, cell)
    ? undefined
    : "is not a tetrahedron or a hexahedron";
}

/** The address of the Gauss rule of trilinear hexahedra. */
export function trilinearRule(arena: Arena, purpose: Purpose, degree = 1): number {
  return uploadRule(arena, cubeRule(Math.max(degree, purpose === "norms" ? 6 : 3)));
}

/** Linear tetrahedra and trilinear hexahedra. */
export function solidLagrangeBasis(mesh: Mesh, degree?: number): Basis {
  const tabulate: Basis["tabulate"] = (arena, purpose) => {
    const rules = [coneRule(arena, purpose, degree), trilinearRule(arena, purpose, degree)] as const;
    return (batch) => solidKernels().tabulateSolidLagrange.job(batch, ...rules);
  };
  return vertexBasis(mesh, tabulate, faceTrace(mesh, true));
}

/** Traces on the faces of a solid mesh, for elements with one node per vertex. */
import { pick } from "../geometry/points.ts";
import { listAt } from "../lists.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { solidKernels } from "../wasm/generated/solid.ts";
import type { Basis, Trace } from "./basis.ts";
import { squareRule, triangleRule, uploadRule } from "./rules.ts";
import { numberNodes } from "./space.ts";

/** Linear on each triangle of a face's fan, or bilinear on quadrilaterals if asked. */
export function faceTrace(mesh: Mesh, isBilinear = false): Trace {
  return {
    tabulate(arena) {
      const triangle = uploadRule(arena, triangleRule(2)),
        square = isBilinear ? uploadRule(arena, squareRule(3)) : 0;
      return (batch) => solidKernels().tabulateFaces.job(batch, triangle, square);
    },
    interpolate(facet) {
      const nodes = listAt(mesh.facets, facet);
      return { nodes, points: pick(mesh.vertices, 3, nodes) };
    },
  };
}

/** A linear element on polyhedra, given what fills its tables. */
export function vertexBasis(mesh: Mesh, tabulate: Basis["tabulate"], trace: Trace = faceTrace(mesh)): Basis {
  return { mesh, space: numberNodes(mesh, { vertex: 1 }), order: 1, trace, tabulate };
}

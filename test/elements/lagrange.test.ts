import { lagrange } from "../../src/index.ts";
import { conformance } from "../support/conformance.ts";
import { planeFamilies, tiled } from "../support/meshes.ts";

// prettier-ignore
const mixed = (n: number) => tiled([[[0, 0], [1, 0], [1, 1], [0.4, 0.7]], [[0, 0], [0.4, 0.7], [0, 1]], [[0.4, 0.7], [1, 1], [0, 1]]], n);

conformance("lagrange", lagrange(), {
  families: { mixed, quadrilaterals: planeFamilies.quadrilaterals, triangles: planeFamilies.triangles },
});
for (const order of [2, 3, 5]) conformance(`lagrange of order ${order}`, lagrange({ order }));

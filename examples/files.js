// Reads a mesh whose coarse cell leaves out a hanging node, tags it, and keeps the tags through a VTU file.
import assert from "node:assert/strict";
import { readMesh, writeVtu } from "polytopal";

const off = `OFF
8 3 0
0 0 0\n1 0 0\n1 1 0\n0 1 0\n2 0 0\n2 0.5 0\n1 0.5 0\n2 1 0
4 0 1 2 3\n4 1 4 5 6\n4 6 5 7 2
`;
const mesh = readMesh(off, { name: "step.off" }).withTags({ boundaries: { outlet: "x == 2" } });
console.log(mesh.warnings.join("\n"));

const copy = readMesh(writeVtu(mesh), { name: "step.vtu" });
assert.equal(copy.boundaries.get("outlet").length, 2);
assert.equal(copy.boundaryFacets.length, 7);

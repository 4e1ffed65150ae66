import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { elasticity, gridMesh, solve, voronoiMesh, writeVtu } from "../../src/index.ts";
import { readMeshFile } from "../../src/node/index.ts";
import { scratchFolder } from "../support/command.ts";
import { unitCube, unitSquare } from "../support/meshes.ts";

test("VTK opens what we write, and we read all that it saves of it", () => {
  const file = scratchFolder(),
    regions = { 'a <b> & "é" %41': "x < 0.5", empty: "x < 0.6" };
  const meshes = [
    voronoiMesh({ domain: unitSquare, cells: 3000 }),
    gridMesh({ domain: unitCube, divisions: [3, 2, 2] }),
  ].map((mesh) => mesh.withTags({ regions }));
  const result = solve({
    mesh: meshes[0],
    physics: elasticity({ young: 1, poisson: 0.3, plane: "stress", bodyForce: [0, 1] }),
    boundary: [{ on: "left", value: [0, 0] }],
  });
  const paths = [result, meshes[1]].map((source, k) => file(`${k}.vtu`, writeVtu(source)));
  const { stdout, stderr } = spawnSync(
    "/usr/bin/python3",
    [fileURLToPath(new URL("open-with-vtk.py", import.meta.url)), ...paths],
    { encoding: "utf8" },
  );
  expect(stderr).toBe("");
  const found = JSON.parse(stdout);
  expect(found[0].cellData.stress).toEqual(["xx", "yy", "xy"]);
  expect(found[0].pointData.displacement).toHaveLength(3);
  meshes.forEach((mesh, k) => {
    expect(found[k]).toMatchObject({ cells: mesh.cellCount, measure: expect.closeTo(1, 6) });
    expect(found[k].copies).toHaveLength(8);
    for (const path of found[k].copies) {
      const copy = readMeshFile(path),
        sizes = ({ boundaries }: typeof mesh) => [...boundaries].map(([tag, facets]) => [tag, facets.length]);
      expect([copy.cellCount, copy.measure, copy.warnings], path).toEqual([mesh.cellCount, expect.closeTo(1, 10), []]);
      expect([copy.regions, sizes(copy)], path).toEqual([mesh.regions, sizes(mesh)]);
      expect(copy.cellData.has("stress"), path).toBe(k === 0);
    }
  });
});

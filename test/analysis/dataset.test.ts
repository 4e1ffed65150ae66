import { describe, expect, test } from "vitest";
import { solutionDataset } from "../../src/analysis/dataset.ts";
import { diffusion, elasticity, gridMesh, plotSvg, readMesh, solve, vem, writeVtu, zipped } from "../../src/index.ts";
import { subdivide } from "../../src/mesh/subdivide.ts";
import { planeFamilies, unitCube } from "../support/meshes.ts";
import { expectClose } from "../support/numbers.ts";

const smallest = (mesh) => Math.min(...Array.from({ length: mesh.cellCount }, (_, cell) => mesh.cellMeasure(cell)));
const cubic = (mesh, element) =>
  solve({ mesh, element, physics: diffusion(), exact: "x^3 - x*y^2", manufactured: true });
const cubicAt = (xy) =>
  Array.from({ length: xy.length / 2 }, (_, v) => xy[2 * v] ** 3 - xy[2 * v] * xy[2 * v + 1] ** 2);

describe("subdivision", () => {
  test.each(Object.keys(planeFamilies))("fills %s with triangles that meet edge to edge", (name) => {
    const mesh = planeFamilies[name](2),
      fine = subdivide(mesh, 3, true).mesh;
    expect(fine.measure).toBeCloseTo(1, 13);
    expect(smallest(fine)).toBeGreaterThan(0);
    expect(fine.boundaryFacets.length).toBe(3 * mesh.boundaryFacets.length);
  });

  test.each([
    [true, 6 * 4],
    [false, 8 * 6],
  ])("fills cubes with tetrahedra, joined: %s", (isJoined, outerFaces) => {
    const fine = subdivide(gridMesh({ domain: unitCube, divisions: 2 }), 3, isJoined).mesh;
    expect(fine.cellCount).toBe(8 * 24 * 27);
    expect(smallest(fine)).toBeCloseTo(1 / fine.cellCount, 15);
    expect(fine.boundaryFacets.length).toBe(outerFaces * 4 * 9);
  });
});

describe("a solution's dataset", () => {
  test("is the mesh itself for a linear element", () => {
    const mesh = planeFamilies.voronoi(3),
      dataset = cubic(mesh, vem()).dataset();
    expect(dataset.mesh).toBe(mesh);
    expect(dataset.outline).toBeUndefined();
  });

  test.each([
    ["horseshoes", vem({ order: 3 })],
    ["darts", zipped({ order: 3 })],
  ])("shows a cubic inside %s", (name, element) => {
    const mesh = planeFamilies[name](2),
      solution = cubic(mesh, element),
      dataset = solution.dataset();
    expect(dataset.outline).toBe(mesh);
    expect(dataset.mesh.vertexCount).toBeGreaterThan(10 * mesh.vertexCount);
    expectClose(dataset.pointData.get("u")!.values, cubicAt(dataset.mesh.vertices), 1e-11);
    const [x, y] = dataset.mesh.cellCentre(7);
    expectClose(dataset.cellData.get("gradient")!.values.subarray(14, 16), [3 * x * x - y * y, -2 * x * y], 1e-10);
    expect(readMesh(writeVtu(solution), { name: "u.vtu" }).cellCount).toBe(dataset.mesh.cellCount);
    expect(plotSvg(solution)).not.toContain("NaN");
  });

  test("keeps regions, and has every component", () => {
    const mesh = planeFamilies.hangingNodes(1).withTags({ regions: { half: "x < 0.5" } });
    const dataset = solve({
      mesh,
      element: vem({ order: 2 }),
      physics: elasticity({ young: 1, poisson: 0 }),
      exact: ["x*y", "y^2"],
      manufactured: true,
    }).dataset();
    expect(
      dataset.mesh.regions.get("half")!.reduce((sum, cell) => sum + dataset.mesh.cellMeasure(cell), 0),
    ).toBeCloseTo(0.5, 13);
    const xy = dataset.mesh.vertices;
    expectClose(
      dataset.pointData.get("displacement")!.values,
      xy.map((x, k) => x * xy[k | 1]),
      1e-12,
    );
  });

  test("keeps the cells apart if the element has no vertex nodes", () => {
    const mesh = planeFamilies.triangles(2),
      solution = cubic(mesh, vem({ order: 3 })),
      { model } = solution;
    const basis = { ...model.basis, space: { ...model.basis.space, vertexNode: () => -1 } };
    const dataset = solutionDataset({ ...model, basis }, solution.coefficients, (cells, points) =>
      solution.sample(cells, points),
    );
    expect(dataset.mesh.vertexCount).toBe(mesh.cellCount * 28);
    expectClose(dataset.pointData.get("u")!.values, cubicAt(dataset.mesh.vertices), 1e-11);
  });
});

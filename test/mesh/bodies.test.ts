import { readFileSync } from "node:fs";
import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { vectorArea } from "../../src/geometry/polyhedron.ts";
import { distance } from "../../src/geometry/polygon.ts";
import { norm } from "../../src/geometry/vector.ts";
import {
  box,
  cutMesh,
  diffusion,
  elasticity,
  extrudedMesh,
  Mesh,
  type MeshOptions,
  readMesh,
  refineMesh,
  type Solution,
  solve,
  solveAdaptive,
  solveModes,
  splitMesh,
  triangleMesh,
  writeVtu,
} from "../../src/index.ts";
import { listAt } from "../../src/lists.ts";
import { countBodies } from "../../src/mesh/bodies.ts";
import { restoreMesh } from "../../src/worker/protocol.ts";
import { type CellType, combineMeshes, createBlock, rotatePoint, type Transform } from "../support/bodies.ts";
import { expectClose, expectError } from "../support/numbers.ts";

const UNRESOLVED = /touch at \(.*\), but are not joined; .*touchingBodies/;
const ignoreWarning = (): void => {};
const join = (input: MeshOptions): Mesh => Mesh.from({ ...input, touchingBodies: "join" });
const copyThroughVtu = (mesh: Mesh): Mesh => readMesh(writeVtu(mesh), { name: "copy.vtu" });

function getMeasure(mesh: Mesh, facets: Int32Array = mesh.boundaryFacets): number {
  return [...facets].reduce((sum, facet) => {
    const ring = listAt(mesh.facets, facet);
    return (
      sum + (mesh.dimension === 2 ? distance(mesh.vertices, ring[0], ring[1]) : norm(vectorArea(mesh.vertices, ring)))
    );
  }, 0);
}

/** Fixes u = 1 at x = 0 and u = 0 at x = 2. */
function solveHeat(mesh: Mesh): Solution {
  const boundary = [
    { where: "x < 1e-9", value: 1 },
    { where: "x > 2 - 1e-9", value: 0 },
  ];
  return solve({ mesh, physics: diffusion(), boundary, onWarning: ignoreWarning });
}

const getHeatFlow = (mesh: Mesh): number => Math.abs(solveHeat(mesh).reaction({ where: "x < 1e-9" })[0]);

function expectPatchTest(mesh: Mesh): void {
  const exact = mesh.dimension === 2 ? "x + 2*y" : "x + 2*y - z";
  const solution = solve({ mesh, physics: diffusion(), exact, manufactured: true, onWarning: ignoreWarning });
  expect(solution.errors().h1).toBeLessThan(1e-9);
}

/** A ring sector from radius `inner` to `outer`, with `count` chords on 60°. */
function createSector(inner: number, outer: number, count: number, phase = 0): Mesh {
  const vertices = Array.from({ length: 2 * count + 2 }, (_, index) => {
    const angle = phase + ((index >> 1) * Math.PI) / (3 * count);
    return [Math.cos(angle), Math.sin(angle)].map((x) => x * (index % 2 ? outer : inner));
  });
  return Mesh.from({ vertices, cells: Array.from({ length: count }, (_, k) => [0, 1, 3, 2].map((i) => 2 * k + i)) });
}

describe.each([2, 3])("in %iD", (dimension) => {
  /** The block from x = `minX` to `minX + 1`, and from `low` to `high` on the other axes. */
  const createSlab = (minX: number, divisions: number, type?: CellType, low = 0, high = 1): Mesh =>
    createBlock([minX, low, low].slice(0, dimension), [minX + 1, high, high].slice(0, dimension), divisions, type);
  const lift = (mesh: Mesh): Mesh => (dimension === 2 ? mesh : extrudedMesh({ mesh, height: 1, layers: 2 }));

  test.each([
    ["equal facets", 2, "boxes"],
    ["nested facets", 4, "boxes"],
    ["staggered facets", 3, "boxes"],
    ["simplices", 2, "simplices"],
    ["Voronoi cells", 2, "voronoi"],
  ] as const)("bodies with %s are rejected, joined or separated", (_, divisions, type) => {
    const input = combineMeshes([createSlab(0, 2), createSlab(1, divisions, type)]);
    const unresolved = Mesh.from(input);
    expectError(() => solveHeat(unresolved), "invalid-mesh", /region "part0" and region "part1" touch at \(1, /);
    expectError(() => solveHeat(copyThroughVtu(unresolved)), "invalid-mesh", UNRESOLVED);
    expect([countBodies(unresolved), countBodies(join(input))]).toEqual([2, 1]);
    expect(getHeatFlow(join(input))).toBeCloseTo(0.5, 12);
    const separate = Mesh.from({ ...input, touchingBodies: "separate" });
    expect(getHeatFlow(separate)).toBeCloseTo(0, 12);
    expect(getHeatFlow(copyThroughVtu(separate))).toBeCloseTo(0, 12);
    expect(getHeatFlow(readMesh(writeVtu(separate), { name: "a.vtu", touchingBodies: "join" }))).toBeCloseTo(0.5, 12);
  });

  test.each([3, 4])("one shared vertex does not hide the contact with %i divisions", (divisions) => {
    const input = combineMeshes([createSlab(0, 2), createSlab(1, divisions)], {
      isShared: ([, y, z = 0]) => y === 0 && z === 0,
    });
    expectError(() => solveHeat(copyThroughVtu(Mesh.from(input))), "invalid-mesh", UNRESOLVED);
    expect(getHeatFlow(join(input))).toBeCloseTo(0.5, 12);
    expect(getHeatFlow(Mesh.from({ ...input, touchingBodies: "separate" }))).toBeCloseTo(0, 12);
  });

  test("a randomly partitioned, rotated and rounded cube is joined into one", () => {
    const roundings = [(x: number) => x, Math.fround, (x: number) => Number(x.toPrecision(6))];
    const cut = fc.record({ index: fc.nat(), axis: fc.nat(dimension - 1), fraction: fc.constantFrom(0.5, 0.37, 0.6) });
    const block = fc.tuple(fc.integer({ min: 1, max: 3 }), fc.constantFrom<CellType>("boxes", "simplices", "voronoi"));
    const property = fc.property(
      fc.array(cut, { minLength: 1, maxLength: 4 }),
      fc.array(block, { minLength: 5, maxLength: 5 }),
      fc.constantFrom(...roundings),
      fc.boolean(),
      (cuts, blocks, round, isShared) => {
        const boxes = [[0, 1].map((x) => new Array<number>(dimension).fill(x))];
        for (const { index, axis, fraction } of cuts) {
          const [[min, max]] = boxes.splice(index % boxes.length, 1);
          const position = min[axis] + fraction * (max[axis] - min[axis]);
          boxes.push([min, max.with(axis, position)], [min.with(axis, position), max]);
        }
        const meshes = boxes.map(([min, max], index) => createBlock(min, max, ...blocks[index]));
        const transform: Transform = (point) => rotatePoint(point).map(round);
        const mesh = join(combineMeshes(meshes, { transform, isShared: () => isShared }));
        expect(getMeasure(mesh)).toBeCloseTo(2 * dimension, 3);
        expect(mesh.measure).toBeCloseTo(1, 4);
        expectPatchTest(mesh);
      },
    );
    fc.assert(property, { seed: 5, numRuns: 25 });
  });

  test.each([1e-6, 1, 1e6])("partial contact keeps the tags and the free surface at scale %d", (scale) => {
    const input = combineMeshes([createSlab(0, 1), createSlab(1, 2, "simplices", 0.3, 0.7)], {
      transform: (point) => point.map((x) => scale * x),
    });
    const tagged = Mesh.from({ ...input, touchingBodies: "separate" }).withTags({
      boundaries: { interface: `abs(x / ${scale} - 1) < 1e-9` },
    });
    const values = Float64Array.from({ length: tagged.cellCount }, (_, cell) => cell);
    const cellData = new Map([["index", { components: 1, values }]]);
    const mesh = readMesh(writeVtu(tagged.withLabels({ cellData })), { name: "a.vtu", touchingBodies: "join" });
    const facets = mesh.boundaries.get("interface")!;
    const interior = facets.filter((facet) => mesh.facetCells[2 * facet + 1] >= 0);
    expectClose(
      [facets, interior].map((list) => getMeasure(mesh, list) / scale ** (dimension - 1)),
      [1, 0.4 ** (dimension - 1)],
      1e-12,
    );
    expect([mesh.regions, mesh.cellData]).toEqual([tagged.regions, cellData]);
  });

  test("uniaxial stress passes through a staggered interface", () => {
    const mesh = join(combineMeshes([createSlab(0, 2), createSlab(1, 3, "simplices")]));
    const boundary = [
      { where: "x == 0", clamped: true },
      { where: "x == 2", traction: [5, 0, 0].slice(0, dimension) },
    ];
    const solution = solve({ mesh, physics: elasticity({ young: 10, poisson: 0 }), boundary });
    expectClose(solution.evaluate([[2, 0.3, 0.4].slice(0, dimension)]), [1, 0, 0].slice(0, dimension), 1e-10);
  });

  test("bodies with a gap, or in contact at a corner, need no option", () => {
    for (const other of [createSlab(1.001, 3), createSlab(1, 3, "boxes", 1, 2)]) {
      const mesh = Mesh.from(combineMeshes([createSlab(0, 2), other]));
      expect([mesh.warnings, countBodies(mesh)]).toEqual([[], 2]);
      expectPatchTest(mesh);
    }
  });

  test("a crack needs no option, and stays open when its body is joined to another", () => {
    const slits = [
      {
        points: [
          [0, 0.5],
          [0.6, 0.5],
        ],
      },
    ];
    const cracked = lift(triangleMesh({ domain: box({ min: [0, 0], max: [1, 1], slits }), cells: 40 }));
    expectPatchTest(copyThroughVtu(cracked));
    const mesh = join(combineMeshes([cracked, createSlab(1, 3)]));
    expect(getMeasure(mesh)).toBeCloseTo((dimension === 2 ? 6 : 10) + 1.2, 12);
  });

  test("separate still connects hanging nodes within a body", () => {
    const graded = combineMeshes([createSlab(0, 1), createSlab(1, 2), createSlab(2, 3)], {
      isShared: ([x]) => x === 1,
    });
    const mesh = Mesh.from({ ...graded, touchingBodies: "separate" });
    expect(countBodies(mesh)).toBe(2);
    expect(getMeasure(mesh)).toBeCloseTo(dimension === 2 ? 10 : 16, 12);
  });

  test("a curved interface is joined only if both sides have the same facets", () => {
    const combineSectors = (count: number, phase?: number): MeshOptions =>
      combineMeshes([lift(createSector(1, 2, count, phase)), lift(createSector(2, 3, 4))]);
    expect(countBodies(join(combineSectors(4)))).toBe(1);
    expectError(() => solveHeat(Mesh.from(combineSectors(2))), "invalid-mesh", UNRESOLVED);
    expectError(() => join(combineSectors(2)), "invalid-mesh", /touch at .*cannot be joined: .*gap of .*curved/);
    expectError(() => join(combineSectors(3, 0.1)), "invalid-mesh", /overlaps cell .*\(.*\).*curved interface/);
  });

  test("a soup with rounding errors is joined", () => {
    const cells = [0, 1 + 1e-8].map((minX) => createSlab(minX, 1));
    expect(getMeasure(join(combineMeshes(cells)))).toBeCloseTo(dimension === 2 ? 6 : 10, 6);
  });
});

test("staggered bricks that share their corners conduct as one block", () => {
  const blocks = [createBlock([0, 0, 0], [1, 6, 6], 2), createBlock([1, 0, 0], [2, 6, 6], 3)];
  const input = combineMeshes(blocks, { isShared: () => true });
  expectError(
    () => solveHeat(Mesh.from({ ...input, regions: {} })),
    "invalid-mesh",
    /bodies of cells \d+ and \d+ touch/,
  );
  expect(getHeatFlow(join(input))).toBeCloseTo(18, 10);
  expect(getHeatFlow(Mesh.from({ ...input, touchingBodies: "separate" }))).toBeCloseTo(0, 10);
});

test("opposite diagonals between shared vertices are a contact, even where other faces match", () => {
  const right = createBlock([1, 0, 0], [2, 1, 1], 1, "simplices");
  const mirrored = Mesh.from(combineMeshes([right], { transform: ([x, y, z]) => [x, 2 - y, z] }));
  const left = [0, 1].map((y) => createBlock([0, y, 0], [1, y + 1, 1], 1, "simplices"));
  const input = combineMeshes([...left, right, mirrored], { isShared: () => true });
  expect(countBodies(Mesh.from(input))).toBe(1);
  expectError(() => solveHeat(Mesh.from(input)), "invalid-mesh", UNRESOLVED);
  expect(getHeatFlow(join(input))).toBeCloseTo(1, 12);
});

test.each(["boxes", "simplices"] as const)("a warped interface is joined to %s with the same vertices", (type) => {
  const blocks = [createBlock([0, 0, 0], [1, 1, 1], 3), createBlock([1, 0, 0], [2, 1, 1], 3, type)];
  const input = combineMeshes(blocks, { transform: ([x, y, z]) => [x + 0.3 * x * (2 - x) * y * z, y, z] });
  expectError(() => solveHeat(Mesh.from(input)), "invalid-mesh", UNRESOLVED);
  expect(getMeasure(join(input))).toBeCloseTo(10, 12);
  expectPatchTest(join(input));
});

test("three bodies whose edges cross at one point are joined", () => {
  const blocks = [
    createBlock([-1, -1, -1], [0, 0, 1], 1),
    createBlock([-1, 0, 0], [1, 1, 1], 1),
    createBlock([0, -1, -1], [1, 1, 0], 1),
  ];
  const mesh = join(combineMeshes(blocks, { transform: rotatePoint }));
  // Each block has area 10, and each pair shares a unit square.
  expect(getMeasure(mesh)).toBeCloseTo(24, 12);
  expectPatchTest(mesh);
});

test("two blocks are rejected exactly if their interiors intersect", () => {
  const interval = fc.tuple(fc.nat(11), fc.integer({ min: 1, max: 12 }));
  const block = fc.record({
    intervals: fc.tuple(interval, interval, interval),
    divisions: fc.integer({ min: 1, max: 3 }),
    type: fc.constantFrom<CellType>("boxes", "simplices"),
  });
  const property = fc.property(block, block, fc.boolean(), (first, second, isRotated) => {
    const meshes = [first, second].map(({ intervals, divisions, type }) =>
      createBlock(
        intervals.map(([min]) => min),
        intervals.map(([min, length]) => min + length),
        divisions,
        type,
      ),
    );
    const [a, b] = meshes.map(({ bounds }) => bounds);
    const extents = [0, 1, 2].map((axis) => Math.min(a.max[axis], b.max[axis]) - Math.max(a.min[axis], b.min[axis]));
    const input = combineMeshes(meshes, { transform: isRotated ? rotatePoint : undefined });
    if (extents.every((extent) => extent > 0)) return expectError(() => join(input), "invalid-mesh", /overlap/);
    const [min, middle, max] = extents.sort((x, y) => x - y);
    const contactArea = min === 0 ? middle * max : 0;
    expect(getMeasure(join(input))).toBeCloseTo(getMeasure(meshes[0]) + getMeasure(meshes[1]) - 2 * contactArea, 9);
  });
  fc.assert(property, { seed: 2, numRuns: 80 });
});

test("bars that cross between their vertices and face centers overlap", () => {
  const bars = [createBlock([0, 3, 0], [20, 4, 1], 1), createBlock([3, 0, 0.9], [4, 20, 2], 1)];
  expectError(() => Mesh.from(combineMeshes(bars)), "invalid-mesh", /cell 1 overlaps cell 0 at/);
});

test("derived meshes and every analysis keep the state", () => {
  const input = combineMeshes([createBlock([0, 0], [1, 1], 2), createBlock([1, 0], [2, 1], 3)]);
  const derive = (mesh: Mesh): Mesh[] => [
    mesh.withTags({ regions: { all: "x > -1" } }),
    refineMesh({ mesh }),
    cutMesh({ mesh, levelSet: "y - 0.4" }),
    splitMesh({ mesh: extrudedMesh({ mesh, height: 1 }) }),
    restoreMesh(structuredClone(mesh)),
  ];
  const unresolved = Mesh.from(input);
  for (const mesh of derive(unresolved))
    expectError(() => solveHeat(mesh), "invalid-mesh", /region "part0" and region "part1" touch/);
  const problem = { physics: diffusion({ source: 1 }), boundary: [{ where: "y == 0", value: 0 }] };
  expectError(() => solveModes({ ...problem, mesh: unresolved, count: 1 }), "invalid-mesh", UNRESOLVED);
  const separate = Mesh.from({ ...input, touchingBodies: "separate" });
  const adapted = solveAdaptive({ ...problem, mesh: separate, maxSteps: 2 }).solution.mesh;
  for (const mesh of [...derive(separate), adapted]) expect(getHeatFlow(copyThroughVtu(mesh))).toBeCloseTo(0, 10);
});

test("two Gmsh volumes with their own surface meshes are joined", () => {
  const content = readFileSync(new URL("../fixtures/two-bodies.msh", import.meta.url));
  expectError(() => solveHeat(readMesh(content, { name: "a.msh" })), "invalid-mesh", /region "a" and region "b"/);
  expect(getHeatFlow(readMesh(content, { name: "a.msh", touchingBodies: "join" }))).toBeCloseTo(0.5, 10);
  expectError(() => readMesh(content, { name: "a.msh", touchingBodies: "weld" as never }), "invalid-input", /join/);
});

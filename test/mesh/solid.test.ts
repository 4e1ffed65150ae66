import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { box, extrudedMesh, gridMesh, Mesh, polyhedron, splitMesh, tilingMesh, voronoiMesh } from "../../src/index.ts";
import { vectorArea } from "../../src/geometry/polyhedron.ts";
import { minus, norm, pointAt } from "../../src/geometry/vector.ts";
import { countOf, listAt, sizeAt } from "../../src/lists.ts";
import { hexahedronCorners, hexahedronRegularity } from "../../src/mesh/hexahedra.ts";
import { locate } from "../../src/mesh/locate.ts";
import { findEdges } from "../../src/mesh/polyhedra.ts";
import { convexityFault, outwardFaces, starFault } from "../../src/mesh/solid-cells.ts";
import { planeFamilies, unitCube, unitSquare } from "../support/meshes.ts";
import { expectError } from "../support/numbers.ts";
import { solidFamilies } from "../support/solids.ts";

const cellsOf = (mesh: Mesh) => [...Array(mesh.cellCount).keys()];
const areaOf = (mesh: Mesh, facets: Int32Array) =>
  facets.reduce((sum, facet) => sum + norm(vectorArea(mesh.vertices, listAt(mesh.facets, facet))), 0);
const faults = (mesh: Mesh, fault: typeof starFault) => cellsOf(mesh).flatMap((cell) => fault(mesh, cell) ?? []);

function shortestEdge(mesh: Mesh) {
  const { edges } = findEdges(mesh.facets, mesh.vertexCount);
  return Math.min(
    ...Array.from({ length: countOf(edges) }, (_, e) =>
      norm(minus(pointAt(mesh.vertices, edges.items[2 * e]), pointAt(mesh.vertices, edges.items[2 * e + 1]))),
    ),
  );
}

/** The checks of a user's own arrays find the same faces, and those on the outside are all tagged. */
function expectFills(mesh: Mesh, volume: number, area: number) {
  const checked = Mesh.from({ vertices: mesh.vertices, cells: cellsOf(mesh).map((cell) => outwardFaces(mesh, cell)) });
  expect(checked.facetCount).toBe(mesh.facetCount);
  expect(checked.measure / volume).toBeCloseTo(1, 8);
  expect(areaOf(checked, checked.boundaryFacets) / area).toBeCloseTo(1, 8);
  expect([...mesh.boundaries.values()].flatMap((facets) => [...facets]).sort()).toEqual(
    [...mesh.boundaryFacets].sort(),
  );
}

const lattice = (n: number, basis: number[][]) =>
  [...Array(n ** 3).keys()].flatMap((i) =>
    basis.map(([x, y, z]) => [((i % n) + x) / n, ((Math.floor(i / n) % n) + y) / n, (Math.floor(i / n ** 2) + z) / n]),
  );
const pyramid = {
  points: [
    [0, 0, 0],
    [2, 0, 0],
    [2, 2, 0],
    [0, 2, 0],
    [1, 1, 1],
  ],
  faces: [
    [0, 1, 2, 3],
    [0, 1, 4],
    [1, 2, 4],
    [4, 3, 2],
    [3, 0, 4],
  ],
};

describe("Voronoi meshes in space", () => {
  test("fill a box with convex cells that have flat faces and no short edge", () => {
    const side = fc.double({ min: 0.2, max: 5, noNaN: true });
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 60 }), fc.nat(), side, fc.nat(4), (cells, seed, width, smoothing) => {
        const mesh = voronoiMesh({ domain: box({ min: [0, 0, 3], max: [width, 1, 4] }), cells, seed, smoothing });
        expect(mesh.cellCount).toBe(cells);
        expectFills(mesh, width, 2 + 4 * width);
        expect(faults(mesh, convexityFault)).toEqual([]);
        expect(shortestEdge(mesh)).toBeGreaterThan(1e-3 * Math.cbrt(width / cells));
      }),
      { seed: 1, numRuns: 12 },
    );
  });

  test("collapse edges, and keep cells star-shaped and the boundary in place", () => {
    const mesh = voronoiMesh({ domain: unitCube, cells: 125, shortestEdge: 0.1 });
    expectFills(mesh, 1, 6);
    expect(faults(mesh, starFault)).toEqual([]);
    expect(faults(mesh, convexityFault)).toContain("has a face that is not flat");
    expect(shortestEdge(mesh)).toBeGreaterThan(0.05 / 5);
  });

  test.each([
    ["cubic", [[0.5, 0.5, 0.5]], 8, 6],
    [
      "body-centred",
      [
        [0.25, 0.25, 0.25],
        [0.75, 0.75, 0.75],
      ],
      24,
      14,
    ],
    [
      "face-centred",
      [
        [0, 0, 0],
        [0.5, 0.5, 0],
        [0.5, 0, 0.5],
        [0, 0.5, 0.5],
      ],
      14,
      12,
    ],
  ])("give the known cell of the %s lattice", (_, basis, vertices, faces) => {
    const mesh = voronoiMesh({ domain: unitCube, sites: lattice(3, basis) }),
      middle = 13 * basis.length;
    expectFills(mesh, 1, 6);
    expect(faults(mesh, convexityFault)).toEqual([]);
    expect([sizeAt(mesh.cells, middle), sizeAt(mesh.cellFacets, middle)]).toEqual([vertices, faces]);
    expect(mesh.cellMeasure(middle) * mesh.cellCount).toBeCloseTo(1, 12);
  });

  test.each([1e-14, 1e-11, 1e-9, 1e-7, 1e-5])("take a lattice with noise of %s", (noise) => {
    const sites = lattice(4, [[0.5, 0.5, 0.5]])
      .flat()
      .map((x, p) => x + noise * Math.sin(p * p));
    expectFills(voronoiMesh({ domain: unitCube, sites }), 1, 6);
  });

  test("take sites on one sphere, and leave out repeats", () => {
    const sites = Array.from({ length: 40 }, (_, i) =>
      [
        Math.cos(2.4 * i) * Math.sin(0.2 + i / 15),
        Math.sin(2.4 * i) * Math.sin(0.2 + i / 15),
        Math.cos(0.2 + i / 15),
      ].map((x) => 0.5 + 0.3 * x),
    );
    const mesh = voronoiMesh({ domain: unitCube, sites: [...sites, sites[7]] });
    expectFills(mesh, 1, 6);
    expect(mesh.warnings).toEqual(["voronoi.sites[40] repeats site 7; 1 such site is left out"]);
  });

  test.each(["lloyd", "poissonDisk"] as const)("fill a pyramid with %s sites", (sampling) => {
    const mesh = voronoiMesh({
      domain: polyhedron({ ...pyramid, tags: ["base", "roof", "roof", "roof", "roof"] }),
      cells: 60,
      sampling,
    });
    expectFills(mesh, 4 / 3, 4 + 4 * Math.SQRT2);
    expect(areaOf(mesh, mesh.boundaries.get("base")!)).toBeCloseTo(4, 12);
    expect(faults(mesh, convexityFault)).toEqual([]);
  });

  test("refuse what they cannot mesh", () => {
    expectError(
      () => voronoiMesh({ domain: unitCube, sites: [[0.5, 0.5, 2]] }),
      "invalid-input",
      "sites[0] at (0.5, 0.5, 2) is outside",
    );
    expectError(() => voronoiMesh({ domain: unitCube, size: "x" }), "unsupported", "one positive number");
    expectError(() => voronoiMesh({ domain: unitCube, size: 1e-4 }), "too-large", "limit");
    expectError(() => polyhedron({ ...pyramid, faces: pyramid.faces.slice(1) }), "invalid-mesh", "is open");
    expectError(
      () => polyhedron({ ...pyramid, points: pyramid.points.with(2, [2, 2, 0.1]) }),
      "invalid-input",
      "faces[0] is not flat",
    );
    expectError(
      () => polyhedron({ ...pyramid, points: pyramid.points.with(2, [0.5, 0.5, 0]) }),
      "invalid-input",
      "must be convex",
    );
  });
});

describe("the other solid generators", () => {
  test.each(
    Object.entries({ ...solidFamilies, grid: (n: number) => gridMesh({ domain: unitCube, divisions: [n, 2, 4] }) }),
  )("%s fill the cube, and each point is found", (_, make) => {
    const mesh = make(3);
    expectFills(mesh, 1, 6);
    const convex = cellsOf(mesh).filter((cell) => !starFault(mesh, cell));
    expect([...locate(mesh, Float64Array.from(convex.flatMap((cell) => mesh.cellCentre(cell))))]).toEqual(convex);
    expect(locate(mesh, mesh.vertices)).not.toContain(-1);
    expect([...locate(mesh, Float64Array.of(0.3, 0.3, 1.00001, 0.3, -0.00001, 0.3))]).toEqual([-1, -1]);
  });

  test("extrusion and splitting carry tags", () => {
    const plane = gridMesh({ domain: unitSquare, divisions: 2 }).withTags({
      regions: { half: "x < 0.5" },
      boundaries: { low: "x == 0 && y < 0.5" },
    });
    const solid = extrudedMesh({ mesh: plane, height: 3, layers: 2 });
    for (const mesh of [solid, splitMesh({ mesh: solid })]) {
      expect(mesh.regions.get("half")!.reduce((sum, cell) => sum + mesh.cellMeasure(cell), 0)).toBeCloseTo(1.5, 12);
      expect(["low", "right", "back", "front"].map((tag) => areaOf(mesh, mesh.boundaries.get(tag)!))).toEqual([
        1.5, 3, 1, 1,
      ]);
      expect(mesh.facetCentre(mesh.boundaries.get("front")![0])[2]).toBe(3);
    }
    expectError(
      () => extrudedMesh({ mesh: plane, height: 1, tags: ["top", "lid"] }),
      "invalid-input",
      'boundary "top" already',
    );
    expectError(
      () => splitMesh({ mesh: Mesh.from({ vertices: pyramid.points, cells: [pyramid.faces] }) }),
      "invalid-mesh",
      "cell 0 has 4 faces at vertex 4",
    );
    expectError(() => splitMesh({ mesh: planeFamilies.triangles(1) }), "invalid-input", "must be 3D");
  });

  test("flat hexahedra are flat and regular, or refused", () => {
    const mesh = tilingMesh({ domain: unitCube, divisions: 8, pattern: "flatHexahedra", jitter: 0.063 }),
      cube = gridMesh({ domain: unitCube, divisions: 1 });
    expect(faults(mesh, convexityFault)).toEqual([]);
    expect(
      Math.min(...cellsOf(mesh).map((cell) => hexahedronRegularity(mesh.vertices, hexahedronCorners(mesh, cell)))),
    ).toBeGreaterThan(0.05);
    expect(hexahedronRegularity(cube.vertices, hexahedronCorners(cube, 0))).toBeCloseTo(
      2 / (3 + Math.sqrt(3)) / Math.sqrt(3),
      14,
    );
    expectError(
      () => tilingMesh({ domain: unitCube, divisions: 8, pattern: "flatHexahedra", jitter: 0.5 }),
      "invalid-input",
      "jitter is too large",
    );
  });
});

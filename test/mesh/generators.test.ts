import { expect, test } from "vitest";
import { listAt } from "../../src/lists.ts";
import { box, diffusion, disk, solve, triangleMesh, voronoiMesh, wachspress } from "../../src/index.ts";
import { hardDomains, lengthOf, notConvex } from "../support/domains.ts";
import { generatorProperties } from "../support/generator-properties.ts";
import { unitSquare } from "../support/meshes.ts";

const domains = hardDomains();
const pointsOn = (mesh, facets) =>
  [...new Set([...facets].flatMap((facet) => [...listAt(mesh.facets, facet)]))].map((v) => [
    ...mesh.vertices.subarray(2 * v, 2 * v + 2),
  ]);

generatorProperties(1, 30);

test.each(["ell", "star", "layers", "inclusion", "edgeCrack", "plate", "pore"])(
  "%s gets the cells asked for, all strictly convex",
  (name) => {
    const mesh = voronoiMesh({ domain: domains[name].domain, cells: 150 });
    expect([mesh.cellCount, notConvex(mesh)]).toEqual([150, []]);
    expect(triangleMesh({ domain: domains[name].domain, cells: 151, smoothing: 2 }).cellCount).toBe(151);
  },
);

test("the seed decides the mesh of a polygon", () => {
  const [a, b, c] = [1, 1, 2].map((seed) => voronoiMesh({ domain: domains.ell.domain, cells: 30, seed }).vertices);
  expect(a).toEqual(b);
  expect(a).not.toEqual(c);
});

test("cells and the chords of a circle follow the size", () => {
  const size = (x, y) => 0.05 * (x * x + y * y),
    mesh = voronoiMesh({ domain: domains.plate.domain, size });
  for (let cell = 0; cell < mesh.cellCount; cell++)
    expect(Math.abs(Math.log(Math.sqrt(mesh.cellMeasure(cell)) / size(...mesh.cellCentre(cell))))).toBeLessThan(0.6);
  const hole = mesh.boundaries.get("hole")!;
  expect(Math.abs(hole.length / (Math.PI / 2 / 0.05) - 1)).toBeLessThan(0.15);
  for (const point of pointsOn(mesh, hole)) expect(Math.hypot(...point)).toBeCloseTo(1, 12);
});

test("a Poisson-disk sample gives cells of the size that a maximal one must", () => {
  // No point is as far as r from a site, and no two sites are nearer than r.
  const r = 0.05,
    mesh = voronoiMesh({ domain: unitSquare, size: r, sampling: "poissonDisk", shortestEdge: 0 });
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const ring = [...listAt(mesh.cells, cell)],
      xy = mesh.vertices;
    for (const a of ring)
      for (const b of ring)
        expect(Math.hypot(xy[2 * a] - xy[2 * b], xy[2 * a + 1] - xy[2 * b + 1])).toBeLessThan(2 * r);
    if (mesh.cellCentre(cell).every((x) => Math.abs(x - 0.5) < 0.4))
      expect(mesh.cellMeasure(cell)).toBeGreaterThan((Math.PI * r * r) / 4);
  }
});

test("sites on a lattice give its squares, in their order, and repeats are reported", () => {
  const sites = Array.from({ length: 25 }, (_, k) => [0.1 + 0.2 * (k % 5), 0.1 + 0.2 * Math.floor(k / 5)]);
  const mesh = voronoiMesh({ domain: unitSquare, sites: [...sites, sites[3]] });
  expect([mesh.cellCount, mesh.vertexCount]).toEqual([25, 36]);
  sites.forEach((site, cell) => expect(mesh.cellCentre(cell)).toEqual(site.map((x) => expect.closeTo(x, 12))));
  expect(mesh.warnings).toEqual(["voronoi.sites[25] repeats site 3; 1 such site is left out"]);
  expect(() =>
    voronoiMesh({
      domain: unitSquare,
      sites: [
        [0.5, 0.5],
        [2, 0],
      ],
    }),
  ).toThrow("voronoi.sites[1] at (2, 0) is outside the domain");
});

test("sites on a circle keep their cells, and become vertices of triangles", () => {
  const sites = [[0, 0], ...Array.from({ length: 17 }, (_, k) => [Math.cos(0.1 + k / 3), Math.sin(0.1 + k / 3)])],
    domain = disk({ radius: 1 });
  expect(voronoiMesh({ domain, sites }).cellCount).toBe(18);
  const mesh = triangleMesh({ domain, sites }),
    rim = pointsOn(mesh, mesh.boundaryFacets);
  for (const site of sites.slice(1)) expect(rim).toContainEqual(site.map((x) => expect.closeTo(x, 12)));
});

test("without a size, triangles have only the corners", () => {
  expect(triangleMesh({ domain: domains.ell.domain }).cellCount).toBe(4);
});

test.each([voronoiMesh, triangleMesh])("a slit has two tagged faces that meet only at its tip", (generate) => {
  const domain = box({
      min: [0, -1],
      max: [2, 1],
      slits: [
        {
          points: [
            [0, 0],
            [1, 0],
          ],
          tag: ["upper", "lower"],
        },
      ],
    }),
    mesh = generate({ domain, cells: 120 });
  const [upper, lower] = ["upper", "lower"].map((tag) => [...mesh.boundaries.get(tag)!]);
  expect([lengthOf(mesh, upper), lengthOf(mesh, lower)]).toEqual([expect.closeTo(1, 12), expect.closeTo(1, 12)]);
  expect(upper.every((facet) => mesh.cellCentre(mesh.facetCells[2 * facet])[1] > 0)).toBe(true);
  expect(pointsOn(mesh, upper).sort()).toEqual(pointsOn(mesh, lower).sort());
  expect(pointsOn(mesh, [...upper, ...lower])).toHaveLength(2 * upper.length + 1);
});

test("a circular inclusion gives the closed-form potential", () => {
  // With conductivity 3 inside radius a, u = x/2 there, and x (1 − a²/2r²) outside, from the centre.
  const exact = "hypot(x-0.5, y-0.5) < 0.25 ? (x-0.5)/2 : (x-0.5) * (1 - 0.03125 / hypot(x-0.5, y-0.5)^2)";
  const mesh = voronoiMesh({ domain: domains.inclusion.domain, cells: 600 }),
    physics = diffusion({ conductivity: 1, regions: { b: { conductivity: 3 } } });
  expect(
    solve({ mesh, element: wachspress(), physics, boundary: [{ on: "boundary", value: exact }] }).errors(exact)
      .relativeL2,
  ).toBeLessThan(2e-3);
});

test.each([
  [{}, "give cells, size or sites"],
  [{ size: "x - 0.5" }, "voronoi.size is"],
  [{ size: 1e-6 }, "voronoi.size would make"],
  [{ cells: 3, sites: [[0, 0]] }, "leave out cells"],
])("%o is refused", (options, message) => {
  expect(() => voronoiMesh({ domain: unitSquare, ...options })).toThrow(message);
});

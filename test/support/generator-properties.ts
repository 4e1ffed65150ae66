import * as fc from "fast-check";
import { expect, test } from "vitest";
import { box, difference, disk, intersection, polygon, triangleMesh, union, voronoiMesh } from "../../src/index.ts";
import { expectToFill, hardDomains, lengthOf } from "./domains.ts";
import { expectError } from "./numbers.ts";

const generator = fc.constantFrom(
  (options) => voronoiMesh({ smoothing: 3, ...options }),
  (options) => voronoiMesh({ smoothing: 0, shortestEdge: 0, ...options }),
  (options) => voronoiMesh({ sampling: "poissonDisk", ...options }),
  (options) => triangleMesh({ smoothing: 1, ...options }),
);
const cells = fc.oneof(fc.integer({ min: 1, max: 5 }), fc.integer({ min: 6, max: 150 }));
const placing = fc.constantFrom([1, 0], [1, 1e6], [1e-6, 0], [1e3, 4e6]);
const whole = (most: number) => fc.integer({ min: 0, max: most });

/** Seeded properties of the generators of plane meshes. */
export function generatorProperties(seed: number, numRuns: number) {
  const holds = (name, property) =>
    test(name, () => fc.assert(property, { seed, numRuns, endOnFailure: true }), 120_000);

  holds(
    "meshes fill hard domains, at any scale and place",
    fc.property(
      fc.constantFrom(...Object.keys(hardDomains())),
      placing,
      generator,
      cells,
      fc.nat(),
      (name, [scale, shift], generate, cells, seed) => {
        const known = hardDomains(scale, shift)[name];
        expectToFill(generate({ domain: known.domain, cells, seed }), known, scale, shift);
      },
    ),
  );

  holds(
    "meshes fill random star-shaped polygons",
    fc.property(
      fc.array(fc.integer({ min: 1, max: 100 }), { minLength: 3, maxLength: 30 }),
      fc.boolean(),
      generator,
      cells,
      (radii, isReversed, generate, cells) => {
        const step = (2 * Math.PI) / radii.length,
          points = radii.map((r, k) => [r * Math.cos(k * step), r * Math.sin(k * step)]);
        const sum = (term) => radii.reduce((total, r, k) => total + term(r, radii[(k + 1) % radii.length]), 0);
        const area = sum((r, s) => (r * s * Math.sin(step)) / 2),
          length = sum((r, s) => Math.sqrt(r * r + s * s - 2 * r * s * Math.cos(step)));
        expectToFill(generate({ domain: polygon({ points: isReversed ? points.toReversed() : points }), cells }), {
          area,
          length,
          euler: 1,
        });
      },
    ),
  );

  const rectangle = fc.tuple(whole(4), whole(4), whole(3), whole(3), fc.constantFrom("a", "b", "cut"));
  holds(
    "booleans of rectangles with shared sides match a count of squares",
    fc.property(
      fc.array(rectangle, { minLength: 1, maxLength: 6 }),
      fc.constantFrom(0, 0.7),
      generator,
      cells,
      (rectangles, angle, generate, cells) => {
        const squares = new Map([["9,9", "a"]]),
          turned = ([x, y]) => [x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle)];
        const shape = (x, y, X, Y, region) =>
          polygon({
            points: [
              [x, y],
              [X, y],
              [X, Y],
              [x, Y],
            ].map(turned),
            region,
          });
        let domain = shape(9, 9, 10, 10, "a");
        for (const [x, y, w, h, region] of rectangles) {
          const domains = [domain, shape(x, y, x + w + 1, y + h + 1, region)];
          const covered: string[] = [];
          for (let i = x; i <= x + w; i++) for (let j = y; j <= y + h; j++) covered.push(`${i},${j}`);
          if (region !== "cut") domain = union({ domains });
          else if (covered.some((key) => (squares.get(key) ?? "cut") !== "cut")) domain = difference({ domains });
          else expectError(() => difference({ domains }), "invalid-input", "domains[1] subtracts nothing");
          for (const key of covered) squares.set(key, region);
        }
        const filled = [...squares].filter(([, region]) => region !== "cut"),
          isEmpty = (i, j) => (squares.get(`${i},${j}`) ?? "cut") === "cut";
        const sides = filled
          .map(([key]) => key.split(",").map(Number))
          .flatMap(([i, j]) => [isEmpty(i - 1, j), isEmpty(i + 1, j), isEmpty(i, j - 1), isEmpty(i, j + 1)]);
        const mesh = generate({ domain, cells });
        expect(lengthOf(mesh, mesh.boundaryFacets)).toBeCloseTo(sides.filter(Boolean).length, 10);
        for (const name of ["a", "b"])
          expect(
            [...(mesh.regions.get(name) ?? [])].reduce((sum, cell) => sum + mesh.cellMeasure(cell), 0),
          ).toBeCloseTo(filled.filter(([, region]) => region === name).length, 10);
      },
    ),
  );

  holds(
    "disks that cross or touch each other and the sides leave a rectangle whole",
    fc.property(
      fc.array(fc.tuple(whole(8), whole(6), whole(4)), { minLength: 1, maxLength: 4 }),
      placing,
      generator,
      cells,
      (disks, [scale, shift], generate, cells) => {
        const at = (x, y) => [shift + scale * x, shift + scale * y],
          plate = box({ min: at(0, 0), max: at(8, 6) });
        const grains = disks.map(([x, y, r], k) =>
          disk({ center: at(x, y), radius: scale * (r + 1), region: `grain ${k}` }),
        );
        const domain = intersection({ domains: [plate, union({ domains: [plate, ...grains] })] });
        expectToFill(generate({ domain, cells }), { area: 48, length: 28, euler: 1 }, scale, shift);
      },
    ),
  );

  const site = fc.tuple(whole(8), whole(8), fc.constantFrom(0, 0, 0, 1e-13, 2e-9, 1e-7, 1e-4));
  holds(
    "sites may lie on a lattice, on the boundary and on each other",
    fc.property(
      fc.array(site, { minLength: 1, maxLength: 80, size: "max" }),
      fc.constantFrom("ell", "layers", "kinkedCrack", "inclusion"),
      fc.boolean(),
      whole(1),
      (given, name, isDual, smoothing) => {
        const known = hardDomains()[name],
          sites = given.map(([i, j, off]) => [i / 8 + (i < 8 ? off : -off), j / 8]);
        expectToFill((isDual ? voronoiMesh : triangleMesh)({ domain: known.domain, sites, smoothing }), known);
      },
    ),
  );
}

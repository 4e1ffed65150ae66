import * as fc from "fast-check";
import { expect, test } from "vitest";
import { integrateHomogeneous, massProperties, moments, type Patch } from "../../src/index.ts";
import { expectClose, expectError } from "../support/numbers.ts";
import { brick, octant, prism } from "../support/surfaces.ts";

type Polyhedron = ReturnType<typeof brick>;

const createCube = ([x, y, z]: number[], side: number): Polyhedron => brick([x, y, z], [x + side, y + side, z + side]);

function mergeShells(shells: Polyhedron[], isReversed: boolean[] = []): Polyhedron {
  const merged: Polyhedron = { vertices: [], faces: [] };
  shells.forEach(({ vertices, faces }, k) => {
    for (const face of faces)
      merged.faces.push((isReversed[k] ? face.toReversed() : face).map((v) => v + merged.vertices.length));
    merged.vertices.push(...vertices);
  });
  return merged;
}

/** The same surface with separate vertices for each face. */
function unweld({ vertices, faces }: Polyhedron): Polyhedron {
  return mergeShells(faces.map((face) => ({ vertices: face.map((v) => vertices[v]), faces: [[...face.keys()]] })));
}

function createSphere(radius: number, centerX: number, isReversed: boolean): Patch[] {
  const signs = [1, -1].flatMap((x) => [1, -1].flatMap((y) => [1, -1].map((z) => [x, y, z])));
  return signs.map(octant).map((patch) => ({
    ...patch,
    points: (patch.points as number[][]).map(([x, y, z]) => [
      centerX + (isReversed ? -x : x) * radius,
      y * radius,
      z * radius,
    ]),
  })) as Patch[];
}

const directions = (count: number) => fc.array(fc.boolean(), { minLength: count, maxLength: count });

test("solids add, cavities subtract and islands add, in any order and direction", () => {
  // The corner, side and sign of each cube. The last two touch the first along an edge and on part of a face.
  const cubes: [number[], number, number][] = [
    [[0, 0, 0], 9, 1],
    [[1, 1, 1], 5, -1],
    [[2, 2, 2], 3, 1],
    [[3, 3, 3], 1, -1],
    [[7, 7, 7], 1, -1],
    [[20, 0, 0], 2, 1],
    [[-9, -9, 0], 9, 1],
    [[9, 2, 2], 2, 1],
  ];
  const volume = cubes.reduce((sum, [, side, sign]) => sum + sign * side ** 3, 0);
  const momentX = cubes.reduce((sum, [[x], side, sign]) => sum + sign * side ** 3 * (x + side / 2), 0);
  fc.assert(
    fc.property(
      fc.shuffledSubarray(cubes, { minLength: 8 }),
      directions(8),
      fc.boolean(),
      (order, isReversed, isSoup) => {
        const merged = mergeShells(
          order.map(([corner, side]) => createCube(corner, side)),
          isReversed,
        );
        const solid = isSoup ? unweld(merged) : merged;
        const properties = massProperties(solid);
        expectClose([properties.volume, properties.centroid[0]], [volume, momentX / volume], 1e-9);
        expectClose(moments(solid, 1).subarray(0, 2), [volume, momentX], 1e-9);
        expectClose([integrateHomogeneous(solid, "x", { degree: 1 })], [momentX], 1e-8);
      },
    ),
    { seed: 2, numRuns: 15 },
  );
});

test("a solid in the notch of another is no cavity", () => {
  // prettier-ignore
  const channel = prism([[0, 0], [5, 0], [5, 5], [4, 5], [4, 1], [1, 1], [1, 5], [0, 5]], 0, 3);
  expect(massProperties(mergeShells([channel, createCube([2, 2, 1], 1)], [false, true])).volume).toBeCloseTo(40, 11);
});

test("shells of patches nest too", () => {
  const expectedVolume = (4 / 3) * Math.PI * (1 - 0.99 ** 3 + 0.5 ** 3) + 0.125;
  fc.assert(
    fc.property(directions(4), (isReversed) => {
      const patches = [
        ...createSphere(1, 0, isReversed[0]),
        ...createSphere(0.99, 0, isReversed[1]),
        ...createSphere(0.5, 1.5, isReversed[2]),
      ];
      const island = mergeShells([createCube([0, 0, 0], 0.5)], [isReversed[3]]);
      expect(massProperties({ ...island, patches }).volume).toBeCloseTo(expectedVolume, 11);
    }),
    { seed: 1, numRuns: 3 },
  );
});

test("shells whose nesting is ambiguous are rejected", () => {
  const crossing = mergeShells([createCube([0, 0, 0], 3), createCube([2, 2, 2], 2)]);
  expectError(() => massProperties(crossing), "invalid-mesh", /faces\[6\] is neither inside nor outside .* faces\[0\]/);
  const adjacent = [brick([0, 0, 0], [2, 1, 1]), brick([2, 0, 0], [3, 1, 1])];
  expect(massProperties(unweld(mergeShells(adjacent))).volume).toBeCloseTo(3, 12);
  expectError(
    () => massProperties(unweld(mergeShells(adjacent, [false, true]))),
    "invalid-mesh",
    /not consistently oriented/,
  );
});

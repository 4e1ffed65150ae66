import { describe, expect, test } from "vitest";
import { acceptingElements } from "../../src/elements/choose.ts";
import {
  barycentric,
  diffusion,
  directSerendipity,
  type Element,
  extrudedMesh,
  gridMesh,
  harmonic,
  lagrange,
  Mesh,
  solve,
  vem,
  wachspress,
} from "../../src/index.ts";
import { seededRandom } from "../../src/geometry/random.ts";
import { HEXAHEDRON_SIDES } from "../../src/mesh/hexahedra.ts";
import { outwardFaces } from "../../src/mesh/solid-cells.ts";
import { tetrahedronRule } from "../../src/space/solid-rules.ts";
import { conformance } from "../support/conformance.ts";
import { mapped, planeFamilies, singleCell, unitCube } from "../support/meshes.ts";
import { expectClose, expectError } from "../support/numbers.ts";
import { solidFamilies } from "../support/solids.ts";

// The other elements and families are in test/long.
const { frusta, tetrahedra, horseshoePrisms, warpedHexahedra, voronoi } = solidFamilies;
conformance("vem in space", vem(), { families: { warpedHexahedra, voronoi, horseshoePrisms }, sizes: [3, 6] });
conformance("lagrange in space", lagrange(), { families: { frusta, tetrahedra }, sizes: [3, 6] });

const patch = (mesh: Mesh, element: Element) =>
  solve({ mesh, element, physics: diffusion(), exact: `(1 + x - 2*y + 3*z)^${element.order}`, manufactured: true });

test.each([1, 2, 5, 6, 9])("the tetrahedron rule of degree %i is exact", (degree) => {
  const {
      weights,
      coordinates: [x, y, z],
    } = tetrahedronRule(degree),
    factorial = (n: number): number => (n ? n * factorial(n - 1) : 1);
  for (let i = 0; i <= degree; i++) {
    for (let j = 0, k = degree - i; k >= 0; j++, k--)
      expect(weights.reduce((sum, w, q) => sum + w * x[q] ** i * y[q] ** j * z[q] ** k, 0)).toBeCloseTo(
        (6 * factorial(i) * factorial(j) * factorial(k)) / factorial(degree + 3),
        14,
      );
  }
});

describe("barycentric coordinates in a polyhedron", () => {
  const solidOf = (mesh: Mesh) => ({ vertices: mesh.vertices, faces: outwardFaces(mesh, 0) });
  const cube = solidOf(gridMesh({ domain: unitCube, divisions: 1 }));
  const octahedron = {
    vertices: [1, 0, 0, -1, 0, 0, 0, 1, 0, 0, -1, 0, 0, 0, 1, 0, 0, -1],
    faces: [0, 1, 2, 3, 4, 5, 6, 7].map((c) => [c & 1, 2 + ((c >> 1) & 1), 4 + (c >> 2)]),
  };
  const corner = solidOf(
    extrudedMesh({
      mesh: singleCell([
        [0, 0],
        [2, 0],
        [2, 1],
        [1, 1],
        [1, 2],
        [0, 2],
      ]),
      height: 1,
    }),
  );

  test("Wachspress's are trilinear in a cube, up to its surface", () => {
    for (const point of [
      [0.2, 0.7, 0.4],
      [0.3, 1, 0.9],
      [0, 0, 0.25],
      [1, 1, 1],
    ]) {
      const expected = [0, 1, 2, 3, 4, 5, 6, 7].map((c) =>
        point.reduce((product, x, k) => product * ((c >> k) & 1 ? x : 1 - x), 1),
      );
      expectClose(barycentric(cube, [point], { method: "wachspress" }).values, expected, 1e-12);
    }
  });

  test("Wachspress's weight is the volume of the polar dual's cone where four faces meet", () => {
    // On the axis, at height z, the faces of the top, the bottom and each side vertex give these.
    const z = 0.3,
      [up, down] = [1 / (1 - z), 1 / (1 + z)],
      side = (up * down * (up + down)) / 2,
      weights = [side, side, side, side, up ** 3, down ** 3];
    expectClose(
      barycentric(octahedron, [[0, 0, z]], { method: "wachspress" }).values,
      weights.map((w) => w / weights.reduce((a, b) => a + b)),
      1e-14,
    );
  });

  test("mean value coordinates are the surface integral that defines them", () => {
    const x = [0.2, -0.1, 0.3],
      weights = new Array(6).fill(0),
      n = 60;
    for (const face of octahedron.faces) {
      const corners = face.map((v) => octahedron.vertices.slice(3 * v, 3 * v + 3)),
        depth = 1 - corners.reduce((sum, p, k) => sum + p[k] * x[k], 0);
      for (let i = 0; i < n; i++)
        for (let j = 0; i + j < n; j++)
          for (const shift of i + j < n - 1 ? [1 / 3, 2 / 3] : [1 / 3]) {
            const b = [(i + shift) / n, (j + shift) / n, 1 - (i + j + 2 * shift) / n],
              squared = b.reduce((sum, share, k) => sum + (share * corners[k][k] - x[k]) ** 2, 0);
            face.forEach((vertex, k) => (weights[vertex] += (b[k] * depth) / squared ** 2));
          }
    }
    expectClose(
      barycentric(octahedron, [x]).values,
      weights.map((w) => w / weights.reduce((a, b) => a + b)),
      2e-4,
    );
  });

  test.each([
    ["wachspress", octahedron, [0.2, -0.1, 0.3]],
    ["meanValue", octahedron, [0.2, -0.1, 0.3]],
    ["meanValue", corner, [0.4, 1.5, 0.3]],
    ["meanValue", corner, [1, 0.5, 0.5]],
  ] as const)("%s gradients are the derivatives of the values, also in the plane of a face", (method, solid, point) => {
    const { gradients } = barycentric(solid, [point], { method, gradients: true }),
      h = 1e-3;
    for (let k = 0; k < 3; k++) {
      const [ahead, behind] = [h, -h].map(
        (step) => barycentric(solid, [point.map((x, axis) => x + (axis === k ? step : 0))], { method }).values,
      );
      expectClose(
        gradients.filter((_, i) => i % 3 === k),
        ahead.map((value, a) => (value - behind[a]) / (2 * h)),
        1e-5,
      );
    }
  });

  test("mean value coordinates are 1 at their own vertex", () => {
    expectClose(
      barycentric(corner, corner.vertices).values,
      Array.from({ length: 144 }, (_, i) => Number(i % 13 === 0)),
      1e-12,
    );
  });

  test("refuse what they cannot do", () => {
    expectError(() => barycentric(corner, [[1.5, 1.5, 0.5]]), "invalid-input", "points[0]: (1.5, 1.5, 0.5) is outside");
    expectError(() => barycentric(corner, [[0.5, 0.5, 0.5]], { method: "wachspress" }), "unsupported", "is not convex");
    expectError(() => barycentric(cube, [], { method: "maxEntropy" }), "unsupported", "meanValue and wachspress");
  });
});

describe("direct serendipity hexahedra", () => {
  /** A ring of bricks whose square section turns by the given number of quarters before it closes. */
  function ring(count: number, quarters: number): Mesh {
    const vertices = Array.from({ length: 4 * count }, (_, v) => {
      const around = (2 * Math.PI * (v >> 2)) / count,
        turn = (Math.PI / 2) * ([0, 1, 3, 2][v & 3] + 0.5 + (quarters * (v >> 2)) / count),
        radius = 5 + Math.cos(turn);
      return [radius * Math.cos(around), radius * Math.sin(around), Math.sin(turn)];
    });
    const cornersOf = (i: number) =>
      [0, 1, 2, 3, 4, 5, 6, 7].map((c) => (c < 4 || i + 1 < count ? 4 * i + c : quarters ? 7 - c : c - 4));
    return Mesh.from({
      vertices,
      cells: Array.from({ length: count }, (_, i) => HEXAHEDRON_SIDES.map((side) => side.map((c) => cornersOf(i)[c]))),
    });
  }

  test.each(["smooth", "marching", "diamond"] as const)(
    "%s supplements find the orientation of a shuffled mesh",
    (supplement) => {
      const mesh = solidFamilies.flatHexahedra(2),
        random = seededRandom(2),
        shuffled = <T>(list: T[]) =>
          list
            .map((item) => ({ item, key: random() }))
            .sort((a, b) => a.key - b.key)
            .map(({ item }) => item);
      const order = shuffled([...Array(mesh.vertexCount).keys()]);
      const cells = shuffled([...Array(mesh.cellCount).keys()]).map((cell) =>
        shuffled(outwardFaces(mesh, cell)).map((face) => face.map((vertex) => order.indexOf(vertex))),
      );
      const mixed = Mesh.from({
        vertices: order.flatMap((vertex) => [...mesh.vertices.subarray(3 * vertex, 3 * vertex + 3)]),
        cells,
      });
      expect(patch(mixed, directSerendipity({ order: 3, supplement })).errors().relativeH1).toBeLessThan(1e-12);
    },
  );

  test("say when there is no orientation, or diamonds cannot alternate", () => {
    expectError(
      () => directSerendipity().discretise(ring(12, 2)),
      "unsupported",
      /cell \d+ closes a layer of cells with a twist/,
    );
    expectError(
      () => patch(ring(7, 0), directSerendipity({ supplement: "diamond" })),
      "unsupported",
      /cell \d+ closes a ring of an odd number/,
    );
    expect(patch(ring(7, 0), directSerendipity({ supplement: "marching" })).errors().relativeH1).toBeLessThan(1e-12);
  });
});

test("elements refuse solid cells by number, and options of the other dimension", () => {
  expectError(
    () => patch(warpedHexahedra(2), wachspress()),
    "unsupported",
    "cell 0 has a face that is not flat, which wachspress needs; use",
  );
  expectError(
    () => patch(warpedHexahedra(2), directSerendipity()),
    "unsupported",
    "cell 0 has a face that is not flat",
  );
  expectError(() => patch(solidFamilies.hangingPrisms(1), wachspress()), "unsupported", "cell 0 has a straight angle");
  expectError(() => patch(horseshoePrisms(1), harmonic()), "unsupported", "cell 0 is not star-shaped");
  expectError(() => patch(voronoi(2), lagrange()), "unsupported", "is not a tetrahedron or a hexahedron");
  expectError(
    () => patch(frusta(1), directSerendipity({ supplement: "rational" })),
    "invalid-input",
    'supplement "rational" is for 2D meshes',
  );
  expectError(
    () => patch(planeFamilies.voronoi(2), harmonic({ level: 2 })),
    "invalid-input",
    "harmonic.level is for 3D meshes",
  );
  expect(() =>
    patch(
      mapped(frusta(1), ([x, y, z]) => [-x, y, z]),
      lagrange(),
    ),
  ).toThrow("cell 0: it is turned inside out");
  expect(acceptingElements(frusta(2))).toEqual(
    expect.arrayContaining(["vem", "wachspress", "harmonic", "lagrange", "directSerendipity"]),
  );
});

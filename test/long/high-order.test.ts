import { describe, expect, test } from "vitest";
import { refusal } from "../../src/elements/choose.ts";
import { diffusion, directSerendipity, elasticity, type Mesh, solve, spline, vem, zipped } from "../../src/index.ts";
import { readMeshFile } from "../../src/node/index.ts";
import { conformance } from "../support/conformance.ts";
import { corpus } from "../support/corpus.ts";
import { planeFamilies } from "../support/meshes.ts";

for (const order of [4, 5, 6]) {
  for (const make of [vem, spline, directSerendipity]) conformance(`${make.name} of order ${order}`, make({ order }));
  // On 16 cells the zipped element of order 4 is not yet at its rate.
  conformance(`zipped of order ${order}`, zipped({ order }), order === 4 ? { sizes: [8, 16] } : {});
}
// These reach round-off before Voronoi meshes are fine enough to show a steady rate, so it is taken on quadrilaterals.
const { quadrilaterals, voronoi, triangles } = planeFamilies;
for (const order of [7, 8])
  conformance(`directSerendipity of order ${order}`, directSerendipity({ order }), {
    families: { quadrilaterals, voronoi, triangles },
    sizes: [3, 6],
  });
for (const supplement of ["rational", "vertexFan", "midpoint", "trisection"] as const)
  for (const order of [1, 3, 5])
    conformance(`directSerendipity of order ${order}, ${supplement}`, directSerendipity({ order, supplement }), {
      sizes: [4, 8],
    });
conformance("directSerendipity with smooth ramps", directSerendipity({ supplement: "trisection", smoothness: 3 }));
for (const basis of ["bernstein", "nodal"] as const)
  for (const order of [2, 3]) conformance(`spline of order ${order}, ${basis}`, spline({ order, basis }));
for (const coordinates of ["meanValue", "maxEntropy", "laplace"] as const)
  conformance(`spline on ${coordinates}`, spline({ coordinates }));
conformance("zipped about the least-squares centre", zipped({ order: 3, center: "leastSquares" }));

describe.runIf(corpus.length > 0)("on the hard sample meshes", () => {
  const read = (file: string) => readMeshFile(corpus.find((sample) => sample.file === file)!.path);
  const errors = (mesh: Mesh, element, exact: string) =>
    solve({ mesh, element, physics: diffusion(), exact, manufactured: true }).errors();
  const takers = {
    "convex_concave_8.vtu": ["vem", "zipped"],
    "jenga4_3.off": ["vem", "zipped"],
    "ulike_2.off": ["vem"],
    "hanging_mesh5.typ2": ["vem", "zipped"],
  };

  describe.each(Object.entries(takers))("%s", (file, names) => {
    const elements = [vem, zipped].filter(({ name }) => names.includes(name));
    const orders = file.startsWith("jenga") ? [1, 2, 3, 4] : [1, 2, 3, 4, 5, 6];

    test("is taken by the expected elements", () => {
      expect(
        [vem(), zipped(), spline(), directSerendipity()]
          .filter((element) => !refusal(element, read(file)))
          .map(({ type }) => type),
      ).toEqual(names);
    });

    test.each(file.startsWith("jenga") ? [3] : [3, 6])("passes the patch test of order %i", (order) => {
      const power = `(0.3 + x - 0.7*y)^${order}`;
      for (const make of elements) {
        const problem = {
          mesh: read(file),
          element: make({ order }),
          physics: elasticity({ young: 1, poisson: 0.3 }),
          exact: [power, `x*y - ${power}`],
        };
        expect(solve({ ...problem, manufactured: true }).errors().relativeH1).toBeLessThan(1e-9);
      }
    });

    // Halving the wave number on one mesh is refining it, with cells of the very same shapes. The U-shaped
    // cells span a quarter of the square, so their waves are longer.
    test.each(orders)("converges at order %i", (order) => {
      for (const make of elements) {
        const [short, long] = (file.startsWith("ulike") ? [0.5, 0.25] : [2, 1]).map((waves) =>
          errors(read(file), make({ order }), `sin(${waves} * (2*pi*x + 0.4)) * sin(${waves} * (2*pi*y + 0.2))`),
        );
        expect(Math.log2(short.relativeL2 / long.relativeL2)).toBeGreaterThan(order + 0.7);
        expect(Math.log2(short.relativeH1 / long.relativeH1)).toBeGreaterThan(order - 0.2);
      }
    });
  });

  test.each([1, 2, 3, 4])("converges at order %i along the convex-concave sequence", (order) => {
    for (const make of [vem, zipped]) {
      const [coarse, fine] = [8, 16].map((n) =>
        errors(read(`convex_concave_${n}.vtu`), make({ order }), "sin(3*x + 0.5) * exp(y)"),
      );
      expect(Math.log2(coarse.l2 / fine.l2)).toBeGreaterThan(order + 0.7);
      expect(Math.log2(coarse.h1 / fine.h1)).toBeGreaterThan(order - 0.2);
    }
  });
});

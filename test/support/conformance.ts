/** What every element must do. A new element calls `conformance` with itself. */
import { describe, expect, test } from "vitest";
import { refusal } from "../../src/elements/choose.ts";
import { evaluateFields, field } from "../../src/expression/field.ts";
import { fanAbout, vectorArea } from "../../src/geometry/polyhedron.ts";
import { seededRandom } from "../../src/geometry/random.ts";
import { cross, dot, minus, plus, pointAt, unit } from "../../src/geometry/vector.ts";
import { assemble, diffusion, elasticity, type Element, type Mesh, solve } from "../../src/index.ts";
import { listAt } from "../../src/lists.ts";
import { sampleInCells } from "../../src/space/sample.ts";
import { mapped, planeFamilies } from "./meshes.ts";
import { dense, expectClose, nullity } from "./numbers.ts";

export interface ConformanceOptions {
  /** Meshes of the unit square or cube with tagged sides, by name. Those that the element refuses are left out. */
  families?: Record<string, (n: number) => Mesh>;
  /** The two sizes of the convergence test, which uses the first family. */
  sizes?: [number, number];
  /** For elements that serve only some physics. */
  physics?: ("diffusion" | "elasticity")[];
  /** False if values inside cells are projections, which jump from cell to cell. */
  isContinuous?: boolean;
  /**
   * For elements with a flux of their own, which serve diffusion alone and have no mass matrix: the degrees of their
   * values and fluxes, and of the solutions whose flux they find exactly.
   */
  flux?: { valueDegree: number; fluxDegree: number; patchDegree: number };
}

/** A full polynomial in coordinates that run over the unit box. */
function polynomial(order: number, axes: string[], seed: number): string {
  const random = seededRandom(seed),
    linear = () => `(${axes.map((axis) => `${(0.3 + random()).toFixed(2)} * ${axis}`).join(" - ")} + 0.25)`;
  if (order === 0) return "1.5";
  return `${linear()} + ${linear()}^${order} - ${Array.from({ length: order }, linear).join(" * ")} / 3`;
}

function physicsFor(name: string, dimension: number) {
  if (name === "elasticity")
    return { physics: elasticity({ young: 7, poisson: 0.3 }), load: "traction", components: dimension };
  const tensor = [
    [2, 0.5, 0.2],
    [0.5, 1, -0.1],
    [0.2, -0.1, 3],
  ];
  return {
    physics: diffusion({ conductivity: tensor.slice(0, dimension).map((row) => row.slice(0, dimension)) }),
    load: "flux",
    components: 1,
  };
}

function patchTest(
  element: Element,
  degree: number,
  mesh: Mesh,
  name: string,
  axes = ["x", "y", "z"].slice(0, mesh.dimension),
) {
  const { physics, load, components } = physicsFor(name, mesh.dimension);
  const exact = Array.from({ length: components }, (_, c) => polynomial(degree, axes, c));
  return {
    exact,
    solution: solve({
      mesh,
      element,
      physics,
      exact,
      manufactured: true,
      boundary: [{ on: "right", [load]: "exact" }],
    }),
  };
}

/** A point inside each facet, off its centre. */
function facetPoint(mesh: Mesh, facet: number): number[] {
  const ring = listAt(mesh.facets, facet),
    [corner] = ring;
  if (mesh.dimension === 3) {
    // A face that its centre does not see whole gets a point beside its first edge.
    const normal = unit(vectorArea(mesh.vertices, ring)),
      start = pointAt(mesh.vertices, corner),
      fan = fanAbout(mesh.vertices, ring, start),
      [[, , edge]] = fan;
    if (fan.some(([centre, a, b]) => dot(cross(minus(a, centre), minus(b, centre)), normal) <= 0))
      return [...plus(plus(start, edge, 0.4), cross(normal, edge), 0.05)];
  }
  return mesh.facetCentre(facet).map((centre, k) => 0.7 * centre + 0.3 * mesh.vertices[corner * mesh.dimension + k]);
}

export function conformance(name: string, element: Element, options: ConformanceOptions = {}) {
  const {
    families = planeFamilies,
    flux,
    physics: physicsNames = flux ? ["diffusion"] : ["diffusion", "elasticity"],
    isContinuous = !flux,
  } = options;
  const { valueDegree = element.order, fluxDegree = element.order - 1, patchDegree = element.order } = flux ?? {};
  const accepted = Object.entries(families).filter(([, make]) => !refusal(element, make(2)));
  const [, main] = accepted[0],
    small = main(2),
    d = small.dimension,
    size = d === 2 ? 3 : 2;
  const { sizes = d === 3 ? [4, 8] : element.order <= 2 ? [8, 16] : [4, 8] } = options;

  describe(name, () => {
    describe.each(accepted)("on %s", (_, make) => {
      test.each(physicsNames)("passes the patch test for %s", (physics) => {
        expect(patchTest(element, patchDegree, make(size), physics).solution.errors().relativeH1).toBeLessThan(1e-10);
      });

      test("reproduces polynomials inside cells, on facets and at vertices", () => {
        const mesh = make(size),
          { solution, exact } = patchTest(element, valueDegree, mesh, physicsNames[0]);
        const centres = Array.from({ length: mesh.cellCount }, (_, cell) => mesh.cellCentre(cell)).flat();
        const points = [
          ...centres,
          ...Array.from({ length: mesh.facetCount }, (_, facet) => facetPoint(mesh, facet)).flat(),
          ...mesh.vertices,
        ];
        const expected = evaluateFields(
          exact.map((each) => field("exact", each)),
          points,
          d,
        );
        expectClose(solution.evaluate(points), expected, 1e-10 * Math.max(1, ...expected.map(Math.abs)));
        expect(solution.gradient(points).every(Number.isFinite)).toBe(true);
      });

      if (isContinuous) {
        test("is continuous across facets", () => {
          const basis = element.discretise(make(size)),
            { mesh } = basis,
            random = seededRandom(5);
          const coefficients = Float64Array.from({ length: basis.space.nodeCount }, random);
          const inner = Int32Array.from(Array(mesh.facetCount).keys()).filter(
            (facet) => mesh.facetCells[2 * facet + 1] >= 0,
          );
          const points = Float64Array.from([...inner].flatMap((facet) => facetPoint(mesh, facet)));
          const [one, other] = [0, 1].map(
            (side) =>
              sampleInCells(
                basis,
                coefficients,
                inner.map((facet) => mesh.facetCells[2 * facet + side]),
                points,
              ).values,
          );
          expectClose(one, other, 1e-9);
        });
      }

      test.each(physicsNames)("has only constants or rigid motions in its null space for %s", (physics) => {
        const { stiffness, mass } = assemble({
          mesh: make(element.order > 2 && d === 3 ? 1 : 2),
          element,
          physics: physicsFor(physics, d).physics,
        });
        expect(nullity(dense(stiffness))).toBe(physics === "diffusion" ? 1 : (d * (d + 1)) / 2);
        if (physics === "diffusion" && !flux) expect(nullity(dense(mass), 1e-14)).toBe(0);
      });
    });

    // Far off, the coordinates themselves are rounded by 1e-10 of the domain, and by more of a cell.
    test.each([
      ["tiny", 1e-9, 0, 1e-10],
      ["huge", 1e9, 0, 1e-10],
      ["far-off", 1, 1e6, 1e-7],
    ])("passes the patch test on %s cells", (_, scale, offset, tolerance) => {
      const mesh = mapped(main(size), (point) =>
        point.map((x) => offset + scale * (offset ? Math.round(x * 2 ** 32) / 2 ** 32 : x)),
      );
      const axes = ["x", "y", "z"].slice(0, d).map((axis) => `((${axis} - ${offset}) / ${scale})`);
      for (const physics of physicsNames)
        expect(patchTest(element, patchDegree, mesh, physics, axes).solution.errors().relativeH1).toBeLessThan(
          tolerance,
        );
    });

    test.each(physicsNames)("converges at the optimal rate for %s", (name) => {
      const { physics, components } = physicsFor(name, d),
        z = d === 3 ? " * cos(z)" : "";
      const exact = [`sin(3*x + 0.5) * exp(y)${z}`, `cos(2*x - 3*y)${z}`, "sin(x + y - 2*z)"].slice(0, components);
      const [coarse, fine] = sizes.map(main).map((mesh) => ({
        cells: mesh.cellCount,
        ...solve({ mesh, element, physics, exact, manufactured: true }).errors(),
      }));
      const refinement = Math.log(fine.cells / coarse.cells) / d;
      expect(Math.log(coarse.l2 / fine.l2) / refinement).toBeGreaterThan(valueDegree + 0.7);
      expect(Math.log(coarse.h1 / fine.h1) / refinement).toBeGreaterThan(fluxDegree + 0.8);
      expect(fine.relativeH1).toBeLessThan((2.5 / sizes[1]) ** (fluxDegree + 1));
    });
  });
}

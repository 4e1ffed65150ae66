/** Every element against every physics, analysis, solver and sample mesh: the right answer, or the refusal that the manual's table predicts. */
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { refusal } from "../../src/elements/choose.ts";
import { ELEMENTS } from "../../src/elements/kinds.ts";
import { convexity } from "../../src/geometry/polygon.ts";
import { gridMesh, type Mesh, runProblem } from "../../src/index.ts";
import { sizeAt } from "../../src/lists.ts";
import { readMeshFile } from "../../src/node/index.ts";
import { corpus } from "../support/corpus.ts";
import { cellsOf, mapped, unitCube, unitSquare } from "../support/meshes.ts";
import { expectError } from "../support/numbers.ts";

const table = [...readFileSync("docs/elements.md", "utf8").matchAll(/^\| `(\w+)` \|(.*)\|$/gm)].map(
  ([, element, rest]) => {
    const [, polygons, polyhedra, physics, modes] = rest.split("|").map((entry) => entry.trim());
    return { element, polygons, polyhedra, takesSolids: physics.includes("solids"), hasModes: modes === "yes" };
  },
);

/** Whether the table says that an element takes a mesh; undefined where that needs a test of its own, such as star shape. */
function predicted(shapes: string, mesh: Mesh): boolean | undefined {
  if (shapes === "any" || shapes === "none") return shapes === "any";
  const rings = cellsOf(mesh);
  if (mesh.dimension === 3) {
    const isListed = (ring: number[], cell: number) =>
      (ring.length === 8 && sizeAt(mesh.cellFacets, cell) === 6) ||
      (ring.length === 4 && shapes.includes("tetrahedra"));
    return shapes.includes("hedra") && !rings.every(isListed) ? false : undefined;
  }
  const kinds = new Set(rings.map((ring) => convexity(mesh.vertices, ring)));
  if (shapes === "star-shaped") return kinds.has("none") ? undefined : true;
  if (shapes === "rectangles") return rings.every((ring) => ring.length === 4) ? undefined : false;
  return (
    !kinds.has("none") &&
    (shapes === "convex" || !kinds.has("weak")) &&
    (!shapes.includes("triangles") || rings.every((ring) => ring.length <= 4))
  );
}

function patchProblem(mesh: Mesh, element: string, type: string, modulus = 1) {
  const { min, max } = mesh.bounds,
    [x, y, z = "0"] = min.map((low, k) => `((${"xyz"[k]} - ${low}) / ${max[k] - low})`);
  const fields = [`1 - 2*${x} - 3*${y} + ${z}`, `2*${x} + ${y} - ${z}`, `${x} + 4*${z}`];
  const physics = type === "diffusion" ? { type, conductivity: modulus } : { type, young: modulus, poisson: 0.3 };
  const exact = fields.slice(0, type === "diffusion" ? 1 : mesh.dimension);
  return { mesh, element, physics, exact, manufactured: true };
}

test("the manual's table lists every element", () => {
  expect(table.map(({ element }) => element).sort()).toEqual(ELEMENTS.map(({ type }) => type).sort());
});

describe.each(table)("$element", ({ element, polygons, polyhedra, takesSolids, hasModes }) => {
  const physicsNames = takesSolids ? ["diffusion", "elasticity"] : ["diffusion"];
  const square = gridMesh({ domain: unitSquare, divisions: 8 }),
    made = ELEMENTS.find(({ type }) => type === element)!.make({} as never);

  if (corpus.length > 0) {
    test.each(corpus)("on $file", ({ path }) => {
      const mesh = readMeshFile(path),
        cause = refusal(made, mesh),
        takes = predicted(mesh.dimension === 2 ? polygons : polyhedra, mesh);
      if (takes === false) expect(cause).toBeDefined();
      if (takes && cause) expect(cause).toMatch(/round-off/);
      for (const physics of physicsNames) {
        const run = () => runProblem(patchProblem(mesh, element, physics)).summary.errors!.relativeH1;
        if (cause) expectError(run, "unsupported", /; use vem/);
        else expect(run(), physics).toBeLessThan(1e-8);
      }
    });
  }

  test.each(["cholesky", "cg", "lu"].flatMap((solver) => physicsNames.map((physics) => [solver, physics])))(
    "with %s for %s",
    (solver, physics) => {
      expect(runProblem({ ...patchProblem(square, element, physics), solver }).summary.errors!.relativeH1).toBeLessThan(
        1e-7,
      );
    },
  );

  test.each([
    [1e-6, 0, 2e11],
    [1e3, 0, 1e-3],
    [64, 1e6, 2e11],
  ])("at a size of %f, an offset of %f and a modulus of %f", (size, offset, modulus) => {
    const meshes = [square, gridMesh({ domain: unitCube, divisions: 2 })].slice(0, polyhedra === "none" ? 1 : 2);
    for (const mesh of meshes.map((each) => mapped(each, (point) => point.map((x) => offset + size * x)))) {
      for (const physics of physicsNames)
        expect(runProblem(patchProblem(mesh, element, physics, modulus)).summary.errors!.relativeH1).toBeLessThan(1e-8);
    }
  });

  const held = { mesh: square, element, physics: "diffusion", boundary: [{ on: "boundary", value: 0 }] };

  test("in modes and time steps", () => {
    const modes = () =>
      runProblem({ ...held, analysis: { type: "modes", count: 1 } }).summary.eigenvalues![0] / (2 * Math.PI ** 2);
    const analysis = { type: "transient", end: 0.05, steps: 20, initial: "sin(pi*x) * sin(pi*y)" };
    const decay = () =>
      (runProblem({ ...held, analysis, probes: [[0.5, 0.5]] }).summary.probes[0].value as number) /
      Math.exp(-0.1 * Math.PI ** 2);
    for (const run of [modes, decay]) {
      if (hasModes) expect(Math.abs(run() - 1)).toBeLessThan(0.04);
      else expectError(run, "unsupported", element);
    }
  });

  test("in adaptive refinement", () => {
    const run = () =>
      runProblem({
        ...held,
        physics: { type: "diffusion", source: 1 },
        analysis: { type: "adaptive", tolerance: 0, maxSteps: 2, fraction: 0.5 },
        probes: [[0.5, 0.5]],
      }).summary.probes[0].value as number;
    if (["any", "star-shaped", "convex"].includes(polygons)) expect(Math.abs(run() / 0.0736714 - 1)).toBeLessThan(0.03);
    else expectError(run, "unsupported", element);
  });

  test("with the other physics", () => {
    const stretched = {
      mesh: square,
      element,
      boundary: [{ on: "boundary", value: ["0.001 * x", 0] }],
      probes: [[0.3, 0.6]],
    };
    for (const physics of [{ type: "elasticity" }, { type: "neoHookean" }, { type: "plasticity", yieldStress: 1 }]) {
      const run = () =>
        (
          runProblem({ ...stretched, physics: { ...physics, young: 100, poisson: 0 } }).summary.probes[0]
            .stress as number[]
        )[0];
      if (takesSolids) expect(run(), physics.type).toBeCloseTo(0.1, 3);
      else expectError(run, "unsupported", element);
    }
    if (element !== "naturalNeighbor")
      expectError(
        () => runProblem({ ...held, physics: { type: "plate", rigidity: 1, poisson: 0.3 } }),
        "unsupported",
        /naturalNeighbor/,
      );
  });
});

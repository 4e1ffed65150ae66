import { describe, expect, test } from "vitest";
import { vertexMean } from "../../src/geometry/polyhedron.ts";
import { convergence, Mesh } from "../../src/index.ts";
import { listAt } from "../../src/lists.ts";
import { readMeshFile } from "../../src/node/index.ts";
import { cellsOf } from "../support/meshes.ts";
import { polytopal, scratchFolder } from "../support/command.ts";
import { corpus, sequenceOf } from "../support/corpus.ts";

const LINEAR = ["vem", "wachspress", "meanValue", "maxEntropy"];

describe.runIf(corpus.length > 0)("the sample meshes", () => {
  test.each(corpus.filter(({ dimension }) => dimension === 2))(
    "$file passes the linear patch test",
    async ({ path }) => {
      const file = scratchFolder(),
        { elements } = JSON.parse((await polytopal("mesh", "info", path, "--json")).out);
      expect(elements).toContain("vem");
      for (const element of LINEAR.filter((name) => elements.includes(name))) {
        const { out, error } = await polytopal(
          "solve",
          file("p.json", { mesh: path, element, physics: "diffusion", exact: "1 - 2*x - 3*y", manufactured: true }),
          "--json",
        );
        expect(out, `${element}: ${error}`).not.toBe("");
        expect(JSON.parse(out).errors.relativeH1, element).toBeLessThan(1e-10);
      }
    },
  );

  test.each([
    ["hexagonal", "vem"],
    ["hexagonal", "meanValue"],
    ["kershaw", "vem"],
  ])("the %s sequence converges with %s", async (name, element) => {
    const problem = scratchFolder()("p.json", {
      element,
      physics: "diffusion",
      exact: "sin(pi*x) * sin(pi*y)",
      manufactured: true,
    });
    const { rates } = JSON.parse(
      (await polytopal("converge", problem, ...sequenceOf(name).flatMap(({ path }) => ["--mesh", path]), "--json")).out,
    ).levels.at(-1);
    expect(rates.l2).toBeGreaterThan(1.8);
    expect(rates.h1).toBeGreaterThan(0.9);
  });

  // Conforming functions on cells this sheared reach their rate late: 1.5 and 1.7 in L2 over the three files.
  test.each(["wachspress", "meanValue", "maxEntropy"])(
    "the finest Kershaw mesh, refined once more, converges with %s",
    (element) => {
      const mesh = readMeshFile(sequenceOf("kershaw")[2].path),
        { vertexCount, facetCount } = mesh;
      const vertices = [
        ...mesh.vertices,
        ...[...Array(facetCount).keys()].flatMap((facet) => mesh.facetCentre(facet)),
        ...cellsOf(mesh).flatMap((ring) => vertexMean(mesh.vertices, 2, ring)),
      ];
      const cells = cellsOf(mesh).flatMap((ring, cell) => {
        const middles = [...listAt(mesh.cellFacets, cell)].map((facet) => vertexCount + facet);
        return ring.map((vertex, k) => [vertex, middles[k], vertexCount + facetCount + cell, middles.at(k - 1)!]);
      });
      const [, { rates }] = convergence(
        { element, physics: "diffusion", exact: "sin(pi*x) * sin(pi*y)", manufactured: true },
        { meshes: [mesh, Mesh.from({ vertices, cells })] },
      );
      expect(rates!.l2).toBeGreaterThan(1.8);
      expect(rates!.h1).toBeGreaterThan(0.9);
    },
  );
});

import { describe, expect, test } from "vitest";
import { refusal } from "../../src/elements/choose.ts";
import {
  diffusion,
  directSerendipity,
  elasticity,
  harmonic,
  lagrange,
  solve,
  vem,
  wachspress,
} from "../../src/index.ts";
import { readMeshFile } from "../../src/node/index.ts";
import { conformance } from "../support/conformance.ts";
import { corpus, sequenceOf } from "../support/corpus.ts";
import { hexahedralFamilies, solidFamilies } from "../support/solids.ts";

const { frusta, flatHexahedra, warpedHexahedra, warpedVoronoi } = solidFamilies,
  sizes: [number, number] = [3, 6];

conformance("vem in space", vem(), { families: solidFamilies, sizes });
conformance("wachspress in space", wachspress(), { families: solidFamilies, sizes });
conformance("harmonic in space", harmonic(), { families: solidFamilies, sizes });
for (const level of [0, 2])
  conformance(`harmonic at level ${level}`, harmonic({ level }), { families: { warpedHexahedra }, sizes });
conformance("harmonic, projected", harmonic({ integration: "projected", quadrature: { degree: 1 } }), {
  families: { frusta, warpedVoronoi },
  sizes,
});
conformance("lagrange on flat hexahedra", lagrange(), { families: hexahedralFamilies, sizes });
// The suite's points on a warped face lie on its fan, just off the bilinear surface on which the cells agree.
conformance("lagrange on warped hexahedra", lagrange(), { families: { warpedHexahedra }, isContinuous: false, sizes });

for (const supplement of ["smooth", "marching", "diamond"] as const) {
  for (let order = 1; order <= 6; order++) {
    // The whole suite takes too long on the many points of these.
    if (order === 6 && supplement !== "smooth") {
      test(`directSerendipity of order 6 on ${supplement} hexahedra passes the patch test`, () => {
        const problem = {
          physics: diffusion(),
          exact: "(1 + x - y + z/2)^6",
          manufactured: true,
          boundary: [{ on: "right", flux: "exact" }],
        };
        expect(
          solve({ mesh: flatHexahedra(2), element: directSerendipity({ order, supplement }), ...problem }).errors()
            .relativeH1,
        ).toBeLessThan(1e-10);
      });
      continue;
    }
    conformance(
      `directSerendipity of order ${order} on ${supplement} hexahedra`,
      directSerendipity({ order, supplement }),
      {
        families: order === 2 && supplement === "diamond" ? hexahedralFamilies : { flatHexahedra },
        physics: order <= 2 ? undefined : ["diffusion"],
        // The smallest random mesh is less distorted than the others, which lowers the first rate of diamonds of order 5.
        sizes: order <= 3 ? [2, 4] : order === 5 && supplement === "diamond" ? [3, 4] : [2, 3],
      },
    );
  }
}

describe.runIf(corpus.length > 0)("the solid sample meshes", () => {
  test.each(corpus.filter(({ dimension }) => dimension === 3))("$file passes the patch tests", ({ path }) => {
    const mesh = readMeshFile(path),
      exact = ["1 + x - 2*y + 3*z", "2*x + y - z", "x - y/2 + z"];
    for (const element of [vem(), wachspress(), harmonic(), lagrange(), directSerendipity()].filter(
      (each) => !refusal(each, mesh),
    )) {
      for (const problem of [
        { physics: diffusion(), exact: exact[0] },
        { physics: elasticity({ young: 1, poisson: 0.3 }), exact },
      ])
        expect(solve({ mesh, element, ...problem, manufactured: true }).errors().relativeH1, element.type).toBeLessThan(
          1e-9,
        );
    }
  });

  test.each([vem(), wachspress(), harmonic()])("the Voronoi sequence converges with $type", (element) => {
    const [coarse, fine] = sequenceOf("voro-small-0")
      .slice(1)
      .map(({ path, cells }) => ({
        cells,
        ...solve({
          mesh: readMeshFile(path),
          element,
          physics: diffusion(),
          exact: "sin(pi*x) * sin(pi*y) * sin(pi*z)",
          manufactured: true,
        }).errors(),
      }));
    const refinement = Math.log(fine.cells / coarse.cells) / 3;
    expect(Math.log(coarse.l2 / fine.l2) / refinement).toBeGreaterThan(1.8);
    expect(Math.log(coarse.h1 / fine.h1) / refinement).toBeGreaterThan(0.9);
  });
});

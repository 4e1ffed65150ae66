import { expect, test } from "vitest";
import { box, elasticity, maxEntropy, meanValue, solve, vem, voronoiMesh, wachspress } from "../../src/index.ts";
import { expectClose } from "../support/numbers.ts";

// Timoshenko's cantilever, with the data of Sukumar, Moran and Belytschko (1998).
const [young, poisson, load] = [3e7, 0.25, -1000];
const c = (2 * load) / young;
const exact = [
  `${-c} * y * ((24 - 3*x) * x + ${2 + poisson} * y^2 - ${1.5 * (1 + poisson)})`,
  `${c} * (${3 * poisson} * y^2 * (4 - x) + (12 - x) * x^2)`,
];

test.each([vem(), wachspress(), meanValue(), maxEntropy()])(
  "the cantilever converges at rates 2 and 1 with $type",
  (element) => {
    // On coarser meshes the error in the rotation, which falls at rate 2, still outweighs the rest of the H1 error.
    const [coarse, fine] = [1024, 4096].map((cells) =>
      solve({
        mesh: voronoiMesh({ domain: box({ min: [0, -0.5], max: [4, 0.5] }), cells }),
        element,
        physics: elasticity({ young, poisson, plane: "stress" }),
        boundary: [
          { on: "left", value: exact },
          { on: "right", traction: [0, `${6 * load} * (0.25 - y^2)`] },
        ],
        exact,
      }),
    );
    expect(Math.abs(Math.log2(coarse.errors().l2 / fine.errors().l2) - 2)).toBeLessThan(0.15);
    expect(Math.abs(Math.log2(coarse.errors().h1 / fine.errors().h1) - 1)).toBeLessThan(0.15);
    expect(fine.errors().relativeL2).toBeLessThan(2e-3);
    expectClose(fine.reaction("left"), [0, -load], 1e-6);
  },
);

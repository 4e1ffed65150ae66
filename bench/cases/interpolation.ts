import { boundsOf, pick } from "../../src/geometry/points.ts";
import { seededRandom } from "../../src/geometry/random.ts";
import { interpolator, type InterpolatorOptions } from "../../src/index.ts";
import { sequence } from "../../src/lists.ts";
import { triangulateSites } from "../../src/natural/hull.ts";
import { withThreads } from "../../src/wasm/threads.ts";
import { plainSibson } from "../baseline/sibson.ts";
import { type Comparison, race, type Study } from "../harness.ts";

/** Random sites in the unit square with its corners, and a grid of side × side points inside, whose rows run to and fro. */
export function scatteredSample(
  count = 100_000,
  side = 1000,
): { sites: Float64Array; values: Float64Array; grid: Float64Array } {
  const sites = Float64Array.from({ length: 2 * count }, seededRandom(1)),
    grid = new Float64Array(2 * side * side);
  sites.set([0, 0, 1, 0, 1, 1, 0, 1]);
  for (let i = 0; i < side * side; i++) {
    const row = Math.floor(i / side),
      x = ((i % side) + 0.5) / side;
    grid.set([row & 1 ? 1 - x : x, (row + 0.5) / side], 2 * i);
  }
  return {
    sites,
    grid,
    values: Float64Array.from({ length: count }, (_, i) => Math.sin(9 * sites[2 * i]) * Math.cos(7 * sites[2 * i + 1])),
  };
}

export const sibson: Comparison = {
  name: "sibson",
  description: "Sibson interpolation of 1,000,000 grid points from 100,000 sites",
  prepare() {
    const { sites, values, grid } = scatteredSample(),
      f = interpolator(sites, values),
      plain = plainSibson(triangulateSites(sites, boundsOf(sites, 2)), values);
    const results: [Float64Array, Float64Array] = [grid, grid];
    return {
      ours: () => (results[0] = f.evaluate(grid)),
      baseline: () => (results[1] = plain(grid)),
      answers: () => results,
    };
  },
};

export const interpolation: Study = {
  name: "interpolation",
  description: "1,000,000 points from 100,000 sites on one thread, by method and by the order of the points",
  run() {
    const { sites, values, grid } = scatteredSample(),
      keys = Float64Array.from({ length: grid.length / 2 }, seededRandom(2));
    const shuffled = pick(
      grid,
      2,
      sequence(keys.length).sort((a, b) => keys[a] - keys[b]),
    );
    return (["sibson", "laplace", "farin"] as const).map((method: InterpolatorOptions["method"]) => {
      const f = interpolator(sites, values, { method });
      const oneByOne = (): void => {
        for (let i = 0; i < 200_000; i += 2) f.evaluate([grid[i], grid[i + 1]]);
      };
      const [setUp, inRows, atRandom, single] = withThreads(1, () =>
        race(
          [
            () => interpolator(sites, values, { method }).evaluate([0.5, 0.5]),
            () => f.evaluate(grid),
            () => f.evaluate(shuffled),
            oneByOne,
          ],
          2,
        ),
      );
      return {
        method: String(method),
        "set-up ms": Math.round(setUp),
        "grid ms": Math.round(inRows),
        "random ms": Math.round(atRandom),
        "random / grid": Number((atRandom / inRows).toFixed(2)),
        "µs per single call": Number((single / 100).toFixed(2)),
      };
    });
  },
};

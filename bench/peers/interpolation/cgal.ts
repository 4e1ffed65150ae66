import { execFileSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { interpolator } from "../../../src/index.ts";
import { withThreads } from "../../../src/wasm/threads.ts";
import { scatteredSample } from "../../cases/interpolation.ts";
import { race } from "../../harness.ts";
import { measure, type Peer, rounded, succeeds } from "../peer.ts";

interface Timing {
  readonly setUp: number;
  readonly evaluate: number;
  /** The largest, from our results. */
  readonly difference: number;
}

export const cgal: Peer = {
  name: "cgal",
  description:
    "Sibson interpolation on a grid against natural_neighbor_coordinates_2 with a walking hint, on one thread",
  missing: () => (existsSync("/usr/include/CGAL") && succeeds("g++", "--version") ? undefined : "libcgal-dev and g++"),
  run({ folder, isQuick }) {
    const program = join(folder, "cgal"),
      path = join(folder, "sites"),
      { sites, values, grid } = isQuick ? scatteredSample(1000, 100) : scatteredSample();
    execFileSync("g++", [
      "-O3",
      "-march=native",
      "-DNDEBUG",
      "-std=c++17",
      "bench/peers/interpolation/cgal.cpp",
      "-o",
      program,
      "-lgmp",
      "-lmpfr",
    ]);
    const f = interpolator(sites, values);
    writeFileSync(
      path,
      Buffer.concat([sites, values, grid, f.evaluate(grid)].map(({ buffer }) => new Uint8Array(buffer))),
    );
    const theirs = measure<Timing>(program, [path, String(values.length), String(grid.length / 2)]);
    if (!(theirs.difference < 1e-8)) throw new Error(`CGAL's results differ from ours by ${theirs.difference}`);
    const [setUp, evaluate] = withThreads(1, () =>
      race([() => interpolator(sites, values).evaluate([0.5, 0.5]), () => f.evaluate(grid)]),
    );
    const row = (step: string, ours: number, peer: number): Record<string, string | number> => ({
      step,
      "ours, ms": rounded(ours),
      "CGAL, ms": rounded(peer),
      speedup: rounded(peer / ours),
    });
    return [
      row(`set up ${values.length} sites`, setUp, theirs.setUp),
      row(`evaluate ${grid.length / 2} points`, evaluate, theirs.evaluate),
      row("both", setUp + evaluate, theirs.setUp + theirs.evaluate),
    ];
  },
};

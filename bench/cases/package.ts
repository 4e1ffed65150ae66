import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import type { Study } from "../harness.ts";

const PROCESSES = 9;

/** Prints the milliseconds that the import took, and then those of the first solve. */
const FIRST_SOLVE = `
  const start = performance.now();
  const { box, diffusion, solve, voronoiMesh } = await import("polytopal");
  const imported = performance.now();
  const mesh = voronoiMesh({ domain: box({ min: [0, 0], max: [1, 1] }), cells: 100 });
  solve({ mesh, physics: diffusion({ source: "sin(pi*x)" }), boundary: [{ on: "boundary", value: 0 }] });
  console.log(JSON.stringify([imported - start, performance.now() - imported]));`;

function node(...args: string[]): string {
  return execFileSync(process.execPath, args, { encoding: "utf8" });
}

export const packageCost: Study = {
  name: "package",
  description: `the browser bundle, and import plus a first solve on 100 Voronoi cells in the quickest of ${PROCESSES} new processes`,
  run() {
    node("scripts/build-package.ts", "--no-types");
    const bundle = readFileSync("dist/polytopal.min.js"),
      runs = Array.from(
        { length: PROCESSES },
        () => JSON.parse(node("--input-type=module", "--eval", FIRST_SOLVE)) as number[],
      );
    const [[importing, solving]] = runs.sort((a, b) => a[0] + a[1] - b[0] - b[1]);
    return Object.entries({
      "bundle, kB": bundle.length / 1000,
      "bundle gzipped, kB": gzipSync(bundle).length / 1000,
      "import, ms": importing,
      "first mesh and solve, ms": solving,
      "import and first solve, ms": importing + solving,
    }).map(([figure, value]) => ({ figure, value: Math.round(value) }));
  },
};

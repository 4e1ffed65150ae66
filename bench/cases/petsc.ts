import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { box, elasticity, gridMesh, lagrange, PolytopalError } from "../../src/index.ts";
import { solve } from "../../src/node/index.ts";
import type { Study } from "../harness.ts";

const DIVISIONS = 104;

export const pastOneHeap: Study = {
  name: "petsc",
  description: `elasticity on a ${DIVISIONS}³ grid, which the embedded path refuses, on two ranks; needs about 16 GB`,
  isHeavy: true,
  run() {
    const mesh = gridMesh({ domain: box({ min: [0, 0, 0], max: [1, 1, 1] }), divisions: DIVISIONS });
    const problem = {
      mesh,
      element: lagrange(),
      physics: elasticity({ young: 210e9, poisson: 0.3 }),
      boundary: [
        { on: "left", clamped: true },
        { on: "right", traction: [0, 0, -1e6] },
      ],
    };
    // Each rank's peak memory comes from GNU time, through the launcher.
    const folder = mkdtempSync(join(tmpdir(), "polytopal-bench-")),
      log = join(folder, "peaks"),
      python = join(folder, "python");
    writeFileSync(python, `#!/bin/sh\nexec /usr/bin/time -a -o "${log}" -f %M /usr/bin/python3 "$@"\n`, {
      mode: 0o755,
    });
    const { unknowns, solver, seconds } = solve(
      { ...problem, solver: { type: "petsc", ranks: 2, tolerance: 1e-8 } },
      { python },
    );
    const ranks = readFileSync(log, "utf8").trim().split("\n").slice(1, 3).map(Number),
      own = process.resourceUsage().maxRSS;
    rmSync(folder, { recursive: true });
    let embedded = "solved";
    try {
      solve(problem);
    } catch (error) {
      if (!(error instanceof PolytopalError)) throw error;
      embedded = error.code;
    }
    const gigabytes = (kilobytes: number): number => Number((kilobytes / 1e6).toFixed(1));
    return [
      {
        unknowns,
        embedded,
        iterations: solver.iterations,
        "assemble s": Math.round(seconds.assemble),
        "solve s": Math.round(seconds.solve),
        "Node GB": gigabytes(own),
        "ranks GB": gigabytes(ranks[0] + ranks[1]),
      },
    ];
  },
};

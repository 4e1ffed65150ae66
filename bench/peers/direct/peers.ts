/** Sparse direct solvers: ordering, factorisation and one solve, each program in a fresh process. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { measure, type Peer, PYTHON, rounded, type Row, type Settings, succeeds, THREADS } from "../peer.ts";
import { SAMPLES, writeSample } from "./systems.ts";

const SOURCES = "bench/peers/direct";
const ROUNDS = 3;
/** A program that takes longer is run once. */
const PATIENCE_SECONDS = 10;

interface Timing {
  readonly total: number;
  readonly factor: number;
  /** The largest error of the solution. */
  readonly error: number;
  /** The growth of the process, over the size of the factor. */
  readonly memory?: number;
}

/** A program's arguments for a sample's file, by the name of its setting. */
type Contenders = (path: string, settings: Settings) => Record<string, readonly string[]>;

function ourRuns(path: string, inFull: boolean): Record<string, readonly string[]> {
  const run = [process.execPath, `${SOURCES}/ours.ts`, path];
  const others = {
    "ours, one thread": [...run, "1", "coordinates"],
    "ours, no coordinates": [...run, String(THREADS)],
  };
  return { ours: [...run, String(THREADS), "coordinates"], ...(inFull ? others : {}) };
}

/** The best run of each. They take turns, so that a busy spell hits all alike. */
function race(runs: Record<string, readonly string[]>, rounds: number): Map<string, Timing> {
  const best = new Map<string, Timing>();
  for (let round = 0; round < rounds; round++) {
    for (const [name, [command, ...args]] of Object.entries(runs)) {
      const before = best.get(name);
      if (before && before.total > PATIENCE_SECONDS) continue;
      const timing = measure<Timing>(command, args);
      if (!(timing.error < 1e-8)) throw new Error(`${name} has an error of ${timing.error}`);
      if (!before || timing.total < before.total) best.set(name, timing);
    }
  }
  return best;
}

function compare(settings: Settings, contenders: Contenders, inFull = false): Row[] {
  const { folder, isQuick, cases } = settings;
  return Object.entries(SAMPLES).flatMap(([system, make]) => {
    if (cases.length > 0 && !cases.includes(system)) return [];
    const path = join(folder, system);
    if (!existsSync(path)) writeSample(path, make(isQuick));
    const timings = [...race({ ...ourRuns(path, inFull), ...contenders(path, settings) }, isQuick ? 1 : ROUNDS)],
      [[, ours]] = timings;
    return timings.map(([solver, { total, factor, memory }]) => ({
      system,
      solver,
      "total s": rounded(total),
      "ours / this": rounded(ours.total / total),
      "factor s": rounded(factor),
      "factor, ours / this": rounded(ours.factor / factor),
      "memory / factor": memory === undefined ? "" : rounded(memory),
    }));
  });
}

function compiles(name: string, { folder }: Settings, ...libraries: string[]): boolean {
  return succeeds(
    "g++",
    "-O3",
    "-march=native",
    "-DNDEBUG",
    `${SOURCES}/${name}.cpp`,
    "-o",
    join(folder, name),
    ...libraries,
  );
}

export const cholmod: Peer = {
  name: "cholmod",
  description: `CHOLMOD with OpenBLAS on ${THREADS} threads, with its default ordering and with minimum degree alone`,
  missing: (settings) =>
    compiles("cholmod", settings, "-lcholmod") ? undefined : "g++, libsuitesparse-dev and libopenblas-dev",
  run: (settings) =>
    compare(
      settings,
      (path, { folder }) => ({
        CHOLMOD: [join(folder, "cholmod"), path, "default"],
        "CHOLMOD, AMD": [join(folder, "cholmod"), path, "amd"],
      }),
      true,
    ),
};

export const eigen: Peer = {
  name: "eigen",
  description: "Eigen's SimplicialLDLT, which has one thread",
  missing: (settings) => (compiles("eigen", settings) ? undefined : "g++ and libeigen3-dev"),
  run: (settings) => compare(settings, (path, { folder }) => ({ Eigen: [join(folder, "eigen"), path] })),
};

export const scipy: Peer = {
  name: "scipy",
  description: "SciPy's splu in its symmetric mode; its factor time includes the ordering",
  missing: () => (succeeds(PYTHON, "-c", "import scipy") ? undefined : "python3-scipy"),
  run: (settings) => compare(settings, (path) => ({ SciPy: [PYTHON, `${SOURCES}/superlu.py`, path] })),
};

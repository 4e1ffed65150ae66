/** Whole runs, from the mesh to the answer, each in a fresh process. */
import { measure, type Peer, PYTHON, rounded, succeeds, THREADS } from "../peer.ts";

interface WholeRun {
  readonly mesh: number;
  readonly seconds: number;
  /** The largest value of the solution. */
  readonly peak: number;
  readonly solver: string;
  readonly megabytes: number;
}

const ours = (generator: string, dimension: number, size: number) => (): WholeRun =>
  measure(process.execPath, ["bench/peers/whole/poisson.ts", generator, String(dimension), String(size)]);

/** The quickest of three runs of each, taken in turns. */
function quickest(...runs: (() => WholeRun)[]): WholeRun[] {
  return [1, 2, 3]
    .map(() => runs.map((run) => run()))
    .reduce((best, round) => best.map((each, k) => (round[k].seconds < each.seconds ? round[k] : each)));
}

export const dolfinx: Peer = {
  name: "dolfinx",
  description:
    "Poisson on a grid, mesh to solution, to a residual of 1e-10: our defaults against DOLFINx with hypre on two ranks",
  missing: () => (succeeds(PYTHON, "-c", "import dolfinx") ? undefined : "python3-dolfinx"),
  run: ({ isQuick }) =>
    [
      [2, isQuick ? 100 : 1000],
      [3, isQuick ? 32 : 64],
    ].map(([dimension, size]) => {
      const command = [
        "-n",
        String(THREADS),
        "--use-hwthread-cpus",
        PYTHON,
        "bench/peers/whole/dolfinx_poisson.py",
        String(dimension),
        String(size),
      ];
      const [own, peer] = quickest(ours("grid", dimension, size), () => measure("mpiexec", command, 1));
      if (!(Math.abs(own.peak / peer.peak - 1) < 5e-3))
        throw new Error(`the solutions differ: ${own.peak} against ${peer.peak}`);
      const parts = { "our mesh s": rounded(own.mesh), "their mesh s": rounded(peer.mesh) };
      return {
        grid: `${size}^${dimension}`,
        "ours s": rounded(own.seconds),
        "DOLFINx s": rounded(peer.seconds),
        ratio: rounded(own.seconds / peer.seconds),
        ...parts,
      };
    }),
};

export const scaling: Peer = {
  name: "scaling",
  description: "Poisson on Voronoi cells, mesh to solution, against ourselves on a tenth of the cells",
  missing: () => undefined,
  run({ isQuick }) {
    const sizes = isQuick ? [5000, 50_000] : [50_000, 500_000],
      runs = quickest(...sizes.map((cells) => ours("voronoi", 2, cells)));
    return runs.map(({ seconds, mesh, megabytes, solver }, k) => ({
      cells: sizes[k],
      solver,
      seconds: rounded(seconds),
      "mesh s": rounded(mesh),
      MB: rounded(megabytes),
      "time ratio": rounded(seconds / runs[0].seconds),
      "memory ratio": rounded(megabytes / runs[0].megabytes),
    }));
  },
};

import { spawnSync } from "node:child_process";

export type Row = Record<string, string | number>;

export interface Settings {
  /** A folder for files, which is removed at the end. */
  readonly folder: string;
  /** Whether to run small cases, only to see that everything works. */
  readonly isQuick: boolean;
  /** The cases to run; all of them if it is empty. */
  readonly cases: readonly string[];
}

/** A comparison with another program, side by side in one run. */
export interface Peer {
  readonly name: string;
  readonly description: string;
  /** What to install, if the program is absent. */
  missing(settings: Settings): string | undefined;
  run(settings: Settings): Row[] | Promise<Row[]>;
}

export const THREADS = 2;
/** The interpreter that sees Debian's packages. */
export const PYTHON = "/usr/bin/python3";

export function succeeds(command: string, ...args: string[]): boolean {
  return spawnSync(command, args, { stdio: "ignore" }).status === 0;
}

/**
 * Runs a program in a process of its own, and parses the JSON on its last line. OpenBLAS is free to pick its best
 * kernels, and gets all the threads, since OpenMP's would compete with them for the cores.
 */
export function measure<T>(command: string, args: readonly string[], threads = THREADS): T {
  const env = {
    ...process.env,
    OPENBLAS_CORETYPE: undefined,
    OPENBLAS_L2_SIZE: undefined,
    OPENBLAS_NUM_THREADS: String(threads),
    OMP_THREAD_LIMIT: "1",
  };
  const { status, stdout, stderr, error } = spawnSync(command, args, { env, encoding: "utf8" });
  if (status !== 0) throw new Error(`${command} ${args.join(" ")} failed: ${stderr}`, { cause: error });
  return JSON.parse(stdout.trim().split("\n").at(-1) ?? "") as T;
}

export const rounded = (value: number): number => Number(value.toPrecision(3));

import { spawnSync } from "node:child_process";
import { copyFileSync, existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { PolytopalError } from "../../errors.ts";
import { listOf, optional, type Shape, text } from "../../options.ts";

/** How PETSc is started. These come from the caller or the environment, never from a problem file. */
export interface PetscSettings {
  /** The command and its arguments, to which `-n RANKS` is added. Default `POLYTOPAL_LAUNCHER`, or `mpiexec`. */
  readonly launcher?: readonly string[];
  /** An interpreter that has petsc4py. Default `POLYTOPAL_PYTHON`, or the system's `python3`. */
  readonly python?: string;
  /** PETSc's own options, such as `["-pc_type", "hypre"]`. Default `POLYTOPAL_PETSC_OPTIONS`. */
  readonly options?: readonly string[];
  /** Where the work folder is made; all ranks must see it. Default `POLYTOPAL_WORK_FOLDER`, or the temporary folder. */
  readonly workFolder?: string;
}

export const settingsShape: Shape<PetscSettings> = {
  launcher: optional(listOf(text, 1)),
  python: optional(text),
  options: optional(listOf(text)),
  workFolder: optional(text),
};

/** Exit codes of petsc/driver.py. */
const NO_LAUNCHER = 97,
  NO_PETSC = 98;
const INSTALL = "on Debian or Ubuntu, install python3-petsc4py and openmpi-bin";

/** Splits at blanks, except within quotes. Nothing is expanded. */
export function splitWords(line: string | undefined): string[] | undefined {
  return line?.match(/(?:"[^"]*"|'[^']*'|\S)+/g)?.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}

/** Runs the driver in the folder, under the launcher, and waits for it. A check only finds out whether it could start. */
export function runDriver(folder: string, ranks: number, settings: PetscSettings, isCheck = false): void {
  const { env } = process,
    driver = join(folder, "driver.py");
  const {
    launcher = splitWords(env.POLYTOPAL_LAUNCHER) ?? ["mpiexec"],
    options = splitWords(env.POLYTOPAL_PETSC_OPTIONS) ?? [],
  } = settings;
  const python =
    settings.python ?? (env.POLYTOPAL_PYTHON || (existsSync("/usr/bin/python3") ? "/usr/bin/python3" : "python3"));
  copyFileSync(createRequire(import.meta.url).resolve("polytopal/petsc/driver.py"), driver);
  const command = isCheck
    ? [launcher[0]]
    : [...launcher, "-n", String(ranks), python, driver, "solve", folder, ...options];
  // What PETSc prints, such as -ksp_monitor, goes to standard error, since standard output is the caller's.
  const { error, status, signal, stderr } = spawnSync(
    python,
    [driver, isCheck ? "check" : "launch", folder, ...command],
    { stdio: ["ignore", 2, "pipe"], encoding: "utf8", maxBuffer: 1 << 28 },
  );
  if (error)
    throw new PolytopalError(
      "external",
      `petsc: cannot run the interpreter ${python}; ${INSTALL}, or set POLYTOPAL_PYTHON`,
      { cause: error },
    );
  if (status === NO_PETSC)
    throw new PolytopalError("external", `petsc: ${python} has no petsc4py; ${INSTALL}, or set POLYTOPAL_PYTHON`);
  if (status === NO_LAUNCHER)
    throw new PolytopalError(
      "external",
      `petsc: cannot run the launcher ${launcher[0]}; ${INSTALL}, or set POLYTOPAL_LAUNCHER`,
    );
  if (status === 0) return;
  const lines = stderr.split("\n").filter((line) => /\w/.test(line)),
    said = lines.length > 24 ? [...lines.slice(0, 12), "…", ...lines.slice(-12)] : lines;
  throw new PolytopalError(
    "external",
    [
      `petsc: ${launcher[0]} failed (${signal ?? `exit code ${status}`}); a rank could not start, or died, perhaps for lack of memory`,
      ...said,
    ].join("\n  "),
  );
}

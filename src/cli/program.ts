import { Command, CommanderError } from "commander";
import { isBadInput, PolytopalError } from "../errors.ts";
import { addConverge } from "./converge.ts";
import { addExport } from "./export.ts";
import { addInterpolate } from "./interpolate.ts";
import { addMesh } from "./mesh.ts";
import { addSolve } from "./solve.ts";
import { printable } from "./terminal.ts";

// prettier-ignore
const COMMANDS = [
  addSolve,
  addConverge,
  addMesh,
  addInterpolate,
  addExport,
];

/** Runs the command line, and gives its exit code: 2 for bad input, and 1 for a valid problem that cannot be solved. */
export async function runCommand(args: readonly string[], version: string): Promise<number> {
  const program = new Command("polytopal")
    .description("Finite elements on any polygon, polyhedron or cloud of points")
    .version(version)
    .exitOverride();
  for (const add of COMMANDS) add(program);
  try {
    await program.parseAsync(args, { from: "user" });
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    console.error(`error: ${printable(error instanceof Error ? error.message : String(error))}`);
    return error instanceof PolytopalError && isBadInput(error) ? 2 : 1;
  }
}

import type { Command } from "commander";
import { withPlace } from "../errors.ts";
import { writeSystemFile } from "../node/export.ts";
import { readerBeside, readProblemFile } from "../node/input.ts";
import { protectInput } from "../node/output.ts";
import { resolveProblem } from "../problem/run.ts";
import { printLines, printWarning } from "./terminal.ts";

function exportSystem(path: string, { out = `${path.replace(/\.[^./\\]*$/, "")}.petsc` }: { out?: string }): void {
  protectInput(path, [out]);
  const file = readProblemFile(path),
    written = withPlace(path, () =>
      writeSystemFile(out, resolveProblem(file, { readFile: readerBeside(path, [out]), onWarning: printWarning })),
    );
  printLines(written.map((each) => ["wrote", each]));
}

export function addExport(program: Command): void {
  program
    .command("export")
    .description("write the matrix and the load of a linear static problem")
    .argument("<problem>", "the problem, as JSON")
    .option(
      "--out <file>",
      ".petsc or .bin for PETSc's binary format, .mtx for Matrix Market (default: beside the problem, .petsc)",
    )
    .action(exportSystem);
}

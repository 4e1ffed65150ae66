import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { runCommand } from "../../src/cli/program.ts";

/** Runs the command line in this process. */
export async function polytopal(...args: string[]) {
  const out = vi.spyOn(console, "log").mockImplementation(() => {}),
    error = vi.spyOn(console, "error").mockImplementation(() => {});
  try {
    return { code: await runCommand(args, "0"), out: out.mock.calls.join("\n"), error: error.mock.calls.join("\n") };
  } finally {
    out.mockRestore();
    error.mockRestore();
  }
}

/** A folder for one test. Gives the path of a file in it, and writes the file if there is content; objects become JSON. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "polytopal-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return (name: string, content?: string | Uint8Array | object) => {
    if (content !== undefined)
      writeFileSync(
        join(folder, name),
        typeof content === "string" || content instanceof Uint8Array ? content : JSON.stringify(content),
      );
    return join(folder, name);
  };
}

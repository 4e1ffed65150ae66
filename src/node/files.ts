import {
  accessSync,
  constants,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import { type ErrorCode, PolytopalError } from "../errors.ts";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  ENOSPC: "the disk is full",
};

export function fileError(code: ErrorCode, path: string, action: string, cause: unknown): PolytopalError {
  const { code: reason = "", message } = cause as NodeJS.ErrnoException;
  return new PolytopalError(code, `${path}: cannot ${action}: ${CAUSES[reason] ?? message}`, { cause });
}

export function readBytes(path: string): Uint8Array {
  try {
    return readFileSync(path);
  } catch (cause) {
    throw fileError("invalid-file", path, "read", cause);
  }
}

/** Finds out before a long run that its result could not be written. */
export function checkWritable(path: string): void {
  try {
    accessSync(dirname(path), constants.W_OK);
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) throw new Error(CAUSES.EISDIR);
  } catch (cause) {
    throw fileError("invalid-input", path, "write", cause);
  }
}

/** Replaces a file whole or not at all, keeping its permissions and any link to it. */
export function writeWhole(path: string, content: string | Uint8Array): void {
  const existing = statSync(path, { throwIfNoEntry: false }),
    target = existing ? realpathSync(path) : path,
    partial = `${target}.${process.pid}.partial`;
  try {
    writeFileSync(partial, content, { mode: existing?.mode });
    renameSync(partial, target);
  } catch (cause) {
    rmSync(partial, { force: true });
    throw fileError("external", path, "write", cause);
  }
}

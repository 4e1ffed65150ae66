#!/usr/bin/env node
import { runCommand } from "./program.ts";

/** Set by the build. */
declare const PACKAGE_VERSION: string;

process.exitCode = await runCommand(process.argv.slice(2), PACKAGE_VERSION);

import { execFileSync } from "node:child_process";

export function setup() {
  execFileSync(process.execPath, ["scripts/build-package.ts", "--no-types"], { stdio: "inherit" });
}

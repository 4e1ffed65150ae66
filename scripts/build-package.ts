/** Bundles the package into dist/, dependencies included, which halves the time that an import takes. */
import { execFileSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { findPackageJSON } from "node:module";
import { join } from "node:path";
import { build, type BuildOptions } from "esbuild";
import { problemSchema } from "../src/problem/schema.ts";
import { kernelArchive } from "./kernel-archive.ts";
import { licenceNotices } from "./licences.ts";

const { version } = JSON.parse(readFileSync("package.json", "utf8")) as { version: string };

const common = {
  outdir: "dist",
  bundle: true,
  format: "esm",
  // Safari before 27.3 has neither `using`, which this target lowers, nor the symbol that it looks up.
  target: "es2025",
  inject: ["scripts/dispose-symbol.ts"],
  platform: "neutral",
  mainFields: ["module", "main"],
  metafile: true,
} satisfies BuildOptions;

rmSync("dist", { recursive: true, force: true });
const single = await build({
  ...common,
  entryPoints: { "polytopal.min": "src/worker/standalone.ts", "worker-script": "src/worker/script.ts" },
  minify: true,
  // Tools take a file that neither imports nor exports for CommonJS.
  footer: { js: "export {};" },
  plugins: [kernelArchive()],
  banner: {
    js: `/*! Polytopal ${version}, MIT licence. The licences of what it bundles are in its dist/third-party-licences.txt. */`,
  },
});
const split = await build({
  ...common,
  entryPoints: {
    index: "src/index.ts",
    node: "src/node/index.ts",
    worker: "src/worker/index.ts",
    cli: "src/cli/main.ts",
  },
  splitting: true,
  // Parsing is most of an import. Names stay, so that stack traces can be read.
  minifyWhitespace: true,
  minifySyntax: true,
  external: ["node:*", "commander"],
  define: {
    PACKAGE_VERSION: JSON.stringify(version),
    WORKER_SCRIPT: JSON.stringify(readFileSync("dist/worker-script.js", "utf8")),
  },
});
writeFileSync(
  "dist/third-party-licences.txt",
  licenceNotices(Object.keys({ ...single.metafile.inputs, ...split.metafile.inputs })),
);
// One character beyond ASCII, left in a comment or a pattern, has a whole file decoded and parsed as UTF-16.
for (const path of Object.keys(split.metafile.outputs)) {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  writeFileSync(path, readFileSync(path, "utf8").replace(/[\u0080-\uffff]/g, escape));
}
writeFileSync("dist/problem.schema.json", JSON.stringify(problemSchema(), null, 1));
if (!process.argv.includes("--no-types")) {
  const compiler = join(findPackageJSON("@typescript/native", import.meta.url) as string, "../bin/tsc");
  // npm run typecheck has checked the source.
  execFileSync(process.execPath, [compiler, "-p", "tsconfig.build.json", "--noCheck"], { stdio: "inherit" });
  const { pruneTypes } = await import("./prune-types.ts");
  pruneTypes("dist/types", ["index.d.ts", "node/index.d.ts", "worker/index.d.ts", "worker/standalone.d.ts"]);
}

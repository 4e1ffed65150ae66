import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** The licence of each package that one of these bundled files comes from. */
export function licenceNotices(inputs: readonly string[]): string {
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []));
  const notices = [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) as Record<
      string,
      string
    >;
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
    // The loader is published without the licence of the project that it is part of.
    const paths =
      files.length === 0 && name === "@assemblyscript/loader"
        ? ["LICENSE", "NOTICE"].map((file) => `node_modules/assemblyscript/${file}`)
        : files.map((file) => join(folder, file));
    if (paths.length === 0) throw new Error(`${name} has no licence file`);
    return [`${name} ${version} (${license})`, ...paths.map((path) => readFileSync(path, "utf8").trim())].join("\n\n");
  });
  return `${["Polytopal's bundles contain these packages.", ...notices].join(`\n\n${"-".repeat(80)}\n\n`)}\n`;
}

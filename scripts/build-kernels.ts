/** Compiles each file of assembly/modules/ into a typed module of src/wasm/generated/ that embeds its binary. */
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { findPackageJSON } from "node:module";
import { basename, dirname, join } from "node:path";
import { STATIC_SLOT_BYTES, STATIC_SLOTS } from "../src/wasm/layout.ts";
import { inlineTag } from "./inline-tag.ts";

const MODULES = "assembly/modules";
const OUTPUT = "src/wasm/generated";
const CACHE = process.env.KERNEL_CACHE ?? "node_modules/.cache/polytopal";
const target = process.env.KERNEL_TARGET ?? "release";

/** What a binary depends on besides its sources: the compiler's and the optimizer's versions, the options and the transform. */
const toolchain = [
  findPackageJSON("assemblyscript", import.meta.url),
  findPackageJSON("binaryen", import.meta.resolve("assemblyscript")),
  "asconfig.json",
  "scripts/inline-tag.ts",
].map((path) => readFileSync(path as string, "utf8"));

const FACADE_TYPES: Record<string, string> = {
  Doubles: "Float64Array | null",
  Floats: "Float32Array | null",
  Ints: "Int32Array | null",
  Bytes: "Uint8Array | null",
  bool: "boolean",
};

/** The text of a file and of everything that it imports. */
function sourcesOf(path: string, found = new Map<string, string>()): Map<string, string> {
  if (found.has(path)) return found;
  const text = readFileSync(path, "utf8");
  found.set(path, text);
  for (const [, relative] of text.matchAll(/from "(\.[^"]+)"/g))
    sourcesOf(join(dirname(path), `${relative}.ts`), found);
  return found;
}

/** All modules share one memory, so each keeps its static data in a slot of its own, which follows from its name. */
function assignSlots(names: string[]): Map<string, number> {
  const slots = new Map<string, number>();
  for (const name of names) {
    let slot = createHash("sha256").update(name).digest().readUInt16BE() % STATIC_SLOTS;
    while (slot === 0 || [...slots.values()].includes(slot)) slot = (slot + 1) % STATIC_SLOTS;
    slots.set(name, slot);
  }
  return slots;
}

async function compile(entry: string, slot: number, sources: Map<string, string>): Promise<Buffer> {
  const flags = ["--target", target, "--memoryBase", String(slot * STATIC_SLOT_BYTES)];
  const key = JSON.stringify([flags, toolchain, [...sources]]);
  const cached = join(CACHE, `${createHash("sha256").update(key).digest("hex")}.wasm`);
  if (!existsSync(cached)) {
    const { default: asc } = await import("assemblyscript/asc");
    const partial = `${cached}.${process.pid}.wasm`;
    const { error } = await asc.main([entry, "assembly/dense/scratch.ts", ...flags, "--outFile", partial], {
      stderr: process.stderr,
      transforms: [inlineTag as never],
    });
    if (error) throw new Error(`${entry} does not compile`, { cause: error });
    renameSync(partial, cached);
  }
  return readFileSync(cached);
}

/** The façade's signature of each function that a module lists. */
function signatures(entry: string): string[] {
  const lists = readFileSync(entry, "utf8").matchAll(/export \{([^}]+)\} from "([^"]+)"/g);
  return [...lists].flatMap(([, names, relative]) => {
    const text = readFileSync(join(MODULES, `${relative}.ts`), "utf8");
    return (names.match(/\w+/g) ?? []).map((name) => {
      const found = new RegExp(`export function ${name}\\(([^)]*)\\)`).exec(text);
      if (!found) throw new Error(`${entry}: ${relative} has no function ${name}`);
      const parameters = [...found[1].matchAll(/(\w+): (\w+)/g)];
      return `  ${name}: [${parameters.map(([, id, type]) => `${id}: ${FACADE_TYPES[type] ?? "number"}`).join(", ")}];`;
    });
  });
}

for (const folder of [CACHE, OUTPUT]) mkdirSync(folder, { recursive: true });
const names = readdirSync(MODULES).map((file) => basename(file, ".ts"));
for (const [name, slot] of assignSlots(names.sort())) {
  const entry = join(MODULES, `${name}.ts`);
  const binary = await compile(entry, slot, sourcesOf("assembly/dense/scratch.ts", sourcesOf(entry)));
  const identifier = `${name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase())}Kernels`;
  const lines = [
    `// Generated from ${entry} by npm run build:kernels.`,
    `import { type Kernels, kernelModule } from "../kernels.ts";`,
    `type Signatures = {\n${signatures(entry).join("\n")}\n};`,
    `export const ${identifier}: () => Kernels<Signatures> = /* @__PURE__ */ kernelModule("${binary.toString("base64")}");`,
  ];
  writeFileSync(join(OUTPUT, `${name}.ts`), `${lines.join("\n")}\n`);
}
writeFileSync(join(OUTPUT, "target.ts"), `export const IS_CHECKED: boolean = ${target === "checked"};\n`);

/** Packs the kernels as src/wasm/archive.ts unpacks them. */
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { deflateRawSync } from "node:zlib";
import type { Plugin } from "esbuild";
import { unpackArchive } from "../src/wasm/archive.ts";

const GENERATED = "src/wasm/generated",
  EMBEDDED = /kernelModule\("(.*)"\)/;
/** Shorter repeats are left to deflate. */
const SHORTEST_REPEAT = 48;

function pack(content: Buffer): Buffer {
  const seen = new Map<string, number>(),
    steps: number[] = [],
    fresh: Buffer[] = [];
  let start = 0;
  const addStep = (end: number, repeated: number, from: number): void => {
    fresh.push(content.subarray(start, end));
    steps.push(end - start, repeated, from);
    start = end + repeated;
  };
  for (let at = 0; at < content.length; at++) {
    const key = content.toString("latin1", at, at + SHORTEST_REPEAT),
      from = seen.get(key) ?? at;
    seen.set(key, at);
    let length = 0;
    while (at >= start && from + length < at && content[from + length] === content[at + length]) length++;
    if (length >= SHORTEST_REPEAT) addStep(at, length, from);
  }
  addStep(content.length, 0, 0);
  const words = Uint32Array.from([content.length, steps.length / 3, ...steps]),
    archive = deflateRawSync(Buffer.concat([Buffer.from(words.buffer), ...fresh]), { level: 9 });
  if (!content.equals(unpackArchive(archive))) throw new Error("the archive does not give back the kernels");
  return archive;
}

/** Has each generated module take its binary from the archive, which is unpacked on first use. */
export function kernelArchive(): Plugin {
  const files = readdirSync(GENERATED).sort(),
    texts = files.map((file) => readFileSync(join(GENERATED, file), "utf8"));
  const binaries = texts.map((text) => Buffer.from(EMBEDDED.exec(text)?.[1] ?? "", "base64"));
  const archive = `
    import { unpackArchive } from "./archive.ts";
    let content;
    export const binaryAt = (start, end) => (content ??= unpackArchive(Uint8Array.fromBase64("${pack(Buffer.concat(binaries)).toString("base64")}"))).slice(start, end);`;
  return {
    name: "kernel-archive",
    setup({ onLoad, onResolve }) {
      onResolve({ filter: /^kernel-archive$/ }, ({ path }) => ({ path, namespace: "archive" }));
      onLoad({ filter: /./, namespace: "archive" }, () => ({ contents: archive, resolveDir: "src/wasm" }));
      onLoad({ filter: /wasm[/\\]generated[/\\]/ }, ({ path }) => {
        const k = files.indexOf(basename(path)),
          start = binaries.slice(0, k).reduce((sum, { length }) => sum + length, 0);
        const text = texts[k].replace(
          EMBEDDED,
          `kernelModule(() => binaryAt(${start}, ${start + binaries[k].length}))`,
        );
        return { contents: `import { binaryAt } from "kernel-archive";\n${text}`, loader: "ts" };
      });
    },
  };
}

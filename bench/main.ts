/** npm run bench -- [--json] [--all | name…]. By default it runs the comparisons with plain TypeScript; --all adds the studies. */
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { Arena } from "../src/wasm/heap.ts";
import { compare } from "./harness.ts";
import { COMPARISONS, STUDIES } from "./registry.ts";

const { values: flags, positionals: names } = parseArgs({
  allowPositionals: true,
  options: { json: { type: "boolean" }, all: { type: "boolean" } },
});
const known = [...COMPARISONS, ...STUDIES].map(({ name }) => name),
  unknown = names.find((name) => !known.includes(name));
if (unknown) throw new Error(`there is no benchmark ${unknown}; use one of ${known.join(", ")}`);
if (!flags.json) console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}`);

const kernels = COMPARISONS.filter(({ name }) => names.length === 0 || names.includes(name)).map((comparison) => {
  using arena = new Arena();
  const ratio = compare(arena, comparison),
    { ours, baseline } = ratio.milliseconds;
  if (!flags.json)
    console.log(
      `${ratio.name.padEnd(14)} ${ratio.speedup.toFixed(2)}x  ${ours.toFixed(2)} against ${baseline.toFixed(2)} ms  ${ratio.description}`,
    );
  return ratio;
});

const studies = [];
for (const { name, description, run } of STUDIES.filter(
  (study) => (flags.all && !study.isHeavy) || names.includes(study.name),
)) {
  const rows = await run();
  studies.push({ name, description, rows });
  if (flags.json) continue;
  console.log(`\n${name}: ${description}`);
  console.table(rows);
}
if (flags.json) console.log(JSON.stringify({ kernels, studies }, null, 2));

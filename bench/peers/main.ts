/** npm run bench:peers -- [--json] [--quick] [--case name]… [peer…]. A peer that is not installed is skipped. */
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { PEERS } from "./registry.ts";

const { values: flags, positionals: names } = parseArgs({
  allowPositionals: true,
  options: { json: { type: "boolean" }, quick: { type: "boolean" }, case: { type: "string", multiple: true } },
});
const known = PEERS.map(({ name }) => name),
  unknown = names.find((name) => !known.includes(name));
if (unknown) throw new Error(`there is no peer ${unknown}; use one of ${known.join(", ")}`);
if (!flags.json) console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}`);

const settings = {
    folder: mkdtempSync(join(tmpdir(), "polytopal-peers-")),
    isQuick: flags.quick ?? false,
    cases: flags.case ?? [],
  },
  peers = [];
try {
  for (const peer of PEERS.filter(({ name }) => names.length === 0 || names.includes(name))) {
    const { name, description } = peer,
      missing = peer.missing(settings);
    if (missing) {
      console.error(`${name} is skipped: install ${missing}`);
      continue;
    }
    const rows = await peer.run(settings);
    peers.push({ name, description, rows });
    if (flags.json) continue;
    console.log(`\n${name}: ${description}`);
    console.table(rows);
  }
} finally {
  rmSync(settings.folder, { recursive: true });
}
if (flags.json) console.log(JSON.stringify({ peers }, null, 2));

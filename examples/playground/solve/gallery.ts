/** One problem or more for each family of methods. */
import type { Example } from "./examples/example.ts";
import { FIELDS } from "./examples/fields.ts";
import { LARGE_STRAINS } from "./examples/large-strains.ts";
import { POLYHEDRA } from "./examples/polyhedra.ts";
import { SOLIDS } from "./examples/solids.ts";

export const GALLERY: Readonly<Record<string, readonly Example[]>> = {
  "Solids and plates": SOLIDS,
  "Large strains": LARGE_STRAINS,
  "Heat, flow and waves": FIELDS,
  "Three dimensions": POLYHEDRA,
};

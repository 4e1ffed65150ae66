/**
 * Tags as field data, which viewers carry along without drawing it. A region lists its cells, and a boundary the
 * size and vertices of each facet. A fingerprint of the cells shows whether another program has since renumbered them.
 */
import { quote } from "../../errors.ts";
import { countOf, IntBuffer, ListBuilder, listAt, type Lists } from "../../lists.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import type { Numbers } from "../binary.ts";
import type { Draft } from "../mesh/draft.ts";
import { badFile } from "../text.ts";

export const OURS = "polytopal:";
const FINGERPRINT = `${OURS}cells`,
  BOUNDARY = `${OURS}boundary:`,
  REGION = `${OURS}region:`;
/** Present if the mesh was made with `touchingBodies: "separate"`. */
const SEPARATE = `${OURS}separate`;

/** Characters that XML cannot hold, or that VTK writes back unescaped, become %XXXX. */
function encodeName(name: string): string {
  return name.replace(
    /[%<>&"'\s\p{Cc}\p{Cs}\ufffe\uffff]/gu,
    (character) => `%${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

function decodeName(name: string): string {
  return name.replace(/%([\da-f]{4})/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

/** It does not depend on the order within a cell. */
function fingerprint({ offsets, items }: Lists): number {
  let hash = 0;
  for (let cell = 0; cell + 1 < offsets.length; cell++) {
    let low = Infinity,
      high = 0;
    for (let p = offsets[cell]; p < offsets[cell + 1]; p++) {
      low = Math.min(low, items[p]);
      high = Math.max(high, items[p]);
    }
    hash = (Math.imul(Math.imul(hash, 31) + low, 0x01000193) + high) | 0;
  }
  return hash;
}

export function tagArrays(mesh: Mesh): [string, Int32Array][] {
  const flags: [string, Int32Array][] = mesh.contact === "separate" ? [[SEPARATE, Int32Array.of(1)]] : [];
  if (mesh.tags.length + flags.length === 0) return [];
  const streamOf = (facets: Int32Array): Int32Array => {
    const stream = new IntBuffer();
    for (const facet of facets) {
      const ring = listAt(mesh.facets, facet);
      stream.push(ring.length);
      for (const vertex of ring) stream.push(vertex);
    }
    return stream.finish();
  };
  return [
    [FINGERPRINT, Int32Array.of(fingerprint(mesh.cells))],
    ...flags,
    ...[...mesh.boundaries].map(([tag, facets]): [string, Int32Array] => [
      BOUNDARY + encodeName(tag),
      streamOf(facets),
    ]),
    ...[...mesh.regions].map(([tag, cells]): [string, Int32Array] => [REGION + encodeName(tag), cells]),
  ];
}

export function restoreTags(draft: Draft, fieldData: ReadonlyMap<string, Numbers>): void {
  const expected = fieldData.get(FINGERPRINT);
  if (!expected) return;
  draft.storedTags = (cells) => {
    if (expected[0] !== fingerprint(cells)) {
      draft.warnings.add("the tags are left out, since another program has changed the cells that they refer to");
      return undefined;
    }
    const boundaries = new Map<string, Lists>(),
      regions = new Map<string, Int32Array>();
    for (const [key, values] of fieldData) {
      const list = Int32Array.from(values),
        damaged = (): Error => badFile(draft.name, undefined, `the array ${quote(key)} is damaged`);
      if (key.startsWith(REGION)) {
        if (list.some((cell) => cell < 0 || cell >= countOf(cells))) throw damaged();
        regions.set(decodeName(key.slice(REGION.length)), list);
      } else if (key.startsWith(BOUNDARY)) {
        const rings = new ListBuilder();
        for (let p = 0; p < list.length; p += list[p] + 1) {
          if (list[p] < 2 || p + list[p] >= list.length) throw damaged();
          rings.add(list.subarray(p + 1, p + 1 + list[p]));
        }
        boundaries.set(decodeName(key.slice(BOUNDARY.length)), rings.finish());
      }
    }
    return { boundaries, regions, touchingBodies: fieldData.has(SEPARATE) ? "separate" : undefined };
  };
}

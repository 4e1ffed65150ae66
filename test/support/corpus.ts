/** Public sample meshes, which are not in the repository. POLYTOPAL_MESHES names their folder. */
import { readFileSync } from "node:fs";
import { join } from "node:path";

export interface Sample {
  file: string;
  path: string;
  format: string;
  dimension: number;
  vertices: number;
  cells: number;
  measure: number;
  convex: boolean;
  tags: string[];
  sequence?: { name: string; level: number };
}

const folder = process.env.POLYTOPAL_MESHES;

export const corpus: Sample[] = folder
  ? JSON.parse(readFileSync(join(folder, "manifest.json"), "utf8")).map((sample: Sample) => ({
      ...sample,
      path: join(folder, sample.file),
    }))
  : [];

export const sequenceOf = (name: string) => corpus.filter(({ sequence }) => sequence?.name === name);

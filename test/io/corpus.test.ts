import { describe, expect, test } from "vitest";
import { readMesh, writeVtu } from "../../src/index.ts";
import { readMeshFile } from "../../src/node/index.ts";
import { corpus } from "../support/corpus.ts";
import { contentOf } from "./content.ts";

describe.runIf(corpus.length > 0)("the sample meshes", () => {
  test.each(corpus)(
    "$file matches its manifest, and survives a round trip",
    ({ path, file, dimension, vertices, cells, measure, tags }) => {
      const mesh = readMeshFile(path);
      expect([mesh.dimension, mesh.vertexCount, mesh.cellCount]).toEqual([dimension, vertices, cells]);
      expect(mesh.measure).toBeCloseTo(measure, 10);
      expect(mesh.tags.toSorted()).toEqual(tags.toSorted());
      expect(mesh.warnings).toEqual(file.includes("quad9") ? [expect.stringMatching(/by their corners/)] : []);
      expect(JSON.stringify(contentOf(readMesh(writeVtu(mesh), { name: "a.vtu" })))).toBe(
        JSON.stringify(contentOf(mesh)),
      );
    },
  );
});

import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { box, gridMesh, type Mesh, readMesh, voronoiMesh, writeVtu } from "../../src/index.ts";
import { writeObj, writeOff } from "../../src/io/polygon-writers.ts";
import { race, type Study } from "../harness.ts";

function extraMemory(name: string, bytes: Uint8Array): number {
  const folder = mkdtempSync(join(tmpdir(), "polytopal-")),
    path = join(folder, name);
  try {
    writeFileSync(path, bytes);
    return Number(execFileSync(process.execPath, ["bench/cases/reading-memory.ts", path], { encoding: "utf8" }));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function measure(name: string, text: string): Record<string, string | number> {
  const bytes = new TextEncoder().encode(text),
    read = (): Mesh => readMesh(bytes, { name });
  const mesh = read(),
    [milliseconds] = race([read], 1),
    rounded = (x: number): number => Number(x.toPrecision(3));
  return {
    file: name,
    cells: mesh.cellCount,
    MB: rounded(bytes.length / 1e6),
    "MB/s": rounded(bytes.length / 1e3 / milliseconds),
    "extra memory / file": rounded(extraMemory(name, bytes) / bytes.length),
  };
}

export const reading: Study = {
  name: "reading",
  description: "from a file's bytes to a checked mesh, at two sizes; memory includes the engine's own growth",
  run: () =>
    [1, 2].flatMap((scale) => {
      const plane = voronoiMesh({
        domain: box({ min: [0, 0], max: [1, 1] }),
        cells: 15_000 * scale ** 3,
        smoothing: 0,
      });
      const solid = gridMesh({
        domain: box({ min: [0, 0, 0], max: [1, 1, 1] }),
        divisions: [20 * scale, 20 * scale, 20 * scale],
      });
      return [
        measure("voronoi.off", writeOff(plane)),
        measure("voronoi.obj", writeObj(plane)),
        measure("voronoi.vtu", writeVtu(plane)),
        measure("bricks.vtu", writeVtu(solid)),
      ];
    }),
};

import { readFileSync, symlinkSync } from "node:fs";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { gridMesh, readMesh, voronoiMesh, writeVtu } from "../../src/index.ts";
import { writeCsv } from "../../src/io/csv-writer.ts";
import { writeObj, writeOff } from "../../src/io/polygon-writers.ts";
import { polytopal, scratchFolder } from "../support/command.ts";
import { unitCube, unitSquare } from "../support/meshes.ts";
import { contentOf } from "./content.ts";
import { FILES, PROBLEM } from "./samples.ts";

test("any tags and cell data survive a VTU round trip", () => {
  const tag = fc.oneof(
    fc.string({ unit: "binary" }),
    fc.string(),
    fc.constantFrom("\ud800", "%0041", "\0\n", "__proto__"),
  );
  const tags = fc
    .array(fc.tuple(tag, fc.uniqueArray(fc.nat(7))), { maxLength: 4 })
    .map((all) => new Map(all.map(([name, list]) => [name, Int32Array.from(list)])));
  fc.assert(
    fc.property(
      fc.nat(),
      tags,
      tags,
      fc.string(),
      fc.integer({ min: 1, max: 6 }),
      (seed, boundaries, regions, name, components) => {
        const plain =
          seed % 2
            ? voronoiMesh({ domain: unitSquare, cells: 8, seed })
            : gridMesh({ domain: unitCube, divisions: [2, 2, 2] });
        const values = Float64Array.from({ length: 8 * components }, (_, i) => Math.sqrt(i - 1));
        const mesh = plain.withLabels({ boundaries, regions, cellData: new Map([[name, { components, values }]]) });
        const back = readMesh(writeVtu(mesh), { name: "a.vtu" }),
          labels = ({ boundaries, regions, cellData, vertices }: ReturnType<typeof contentOf>) => [
            boundaries,
            regions,
            cellData,
            vertices,
          ];
        expect(labels(contentOf(back))).toEqual(labels(contentOf(mesh)));
        expect(back.facetCells).toEqual(mesh.facetCells);
        if (mesh.dimension === 3) return;
        for (const [file, write] of [
          ["a.off", writeOff],
          ["a.obj", writeObj],
        ] as const)
          expect(contentOf(readMesh(write(mesh), { name: file }))).toEqual({
            ...contentOf(mesh),
            boundaries: [],
            regions: [],
            cellData: [],
          });
      },
    ),
    { seed: 5, numRuns: 60 },
  );
});

test("names in a CSV file are no formulas", () => {
  const one = { components: 1, values: Float64Array.of(-2) },
    stress = { components: 3, values: Float64Array.of(1, 2, NaN) };
  const cellData = new Map([
    ["=1+1", one],
    ['a,"b";@c', one],
    ["stress", stress],
  ]);
  expect(writeCsv(gridMesh({ domain: unitSquare, divisions: [1, 1] }).withLabels({ cellData }))).toBe(
    `x,y,'=1+1,"a,""b"";'@c",stress_xx,stress_yy,stress_xy\n0.5,0.5,-2,-2,1,2,\n`,
  );
});

test("the mesh commands convert, generate and describe", async () => {
  const file = scratchFolder(),
    msh = file("a.msh", FILES["41.msh"]);
  expect(await polytopal("mesh", "convert", msh, file("a.off"))).toMatchObject({
    code: 0,
    error: expect.stringMatching(/leaves out the tags \(plate\)/),
  });
  const problem = file("p.json", {
    mesh: { type: "grid", domain: { type: "box", min: [0, 0], max: [6, 4] }, divisions: [2, 1] },
  });
  expect(await polytopal("mesh", "generate", problem, "--out", file("g.vtu"))).toMatchObject({ code: 0, error: "" });
  for (const path of [problem, file("g.vtu")]) {
    expect(JSON.parse((await polytopal("mesh", "info", path, "--json")).out)).toMatchObject({
      cells: 2,
      boundaries: { top: 2 },
      quality: { edgeLength: { min: 3, max: 4 }, edgeRatio: 0.6, nonConvexCells: 0 },
    });
  }
  expect((await polytopal("mesh", "info", file("t.vtu", FILES["streams.vtu"]))).out).toMatch(/0 cells not convex/);
});

test("no command overwrites its input", async () => {
  const file = scratchFolder(),
    off = file("a.off", FILES["a.off"]),
    problem = file("p.json", PROBLEM);
  symlinkSync(off, file("link.obj"));
  for (const args of [
    ["mesh", "convert", off, file("link.obj")],
    ["mesh", "generate", problem, "--out", off],
    ["solve", problem, "--out", off],
  ])
    expect(await polytopal(...args)).toMatchObject({ code: 2, error: expect.stringMatching(/is an input/) });
  expect(readFileSync(off, "utf8")).toBe(FILES["a.off"]);
});

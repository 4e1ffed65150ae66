import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import {
  diffusion,
  elasticity,
  PolytopalError,
  solve,
  solveModes,
  vem,
  voronoiMesh,
  wachspress,
} from "../../src/index.ts";
import { heapBytesInUse, heapMemory } from "../../src/wasm/heap.ts";
import { unitSquare } from "../support/meshes.ts";

const mesh = voronoiMesh({ domain: unitSquare, cells: 12 }),
  boundary = [{ on: "left", value: 0 }];

function round(k: number) {
  const solver = (["cholesky", "cg", "lu"] as const)[k % 3];
  solve({ mesh, element: vem({ order: 2 }), physics: diffusion({ source: `x + ${k}` }), boundary, solver }).evaluate([
    [0.5, 0.5],
  ]);
  solveModes({
    mesh,
    element: wachspress(),
    physics: elasticity({ young: 1, poisson: 0.3, density: 1 }),
    count: 1,
    boundary,
  });
  expect(() => solve({ mesh, physics: diffusion({ conductivity: "x - 0.5" }), boundary })).toThrow(PolytopalError);
  expect(() => solve({ mesh, physics: diffusion({ source: () => JSON.parse("{") }), boundary })).toThrow(SyntaxError);
}

test("thousands of solves in one loop, failing ones among them, do not grow the process", () => {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc");
  const sizes = [0, 1].map(() => {
    for (let k = 0; k < 450; k++) round(k);
    collect();
    return {
      inUse: heapBytesInUse(),
      reserved: heapMemory().buffer.byteLength,
      objects: process.memoryUsage().heapUsed,
    };
  });
  expect({ ...sizes[1], objects: 0 }).toEqual({ ...sizes[0], objects: 0 });
  expect(sizes[1].objects - sizes[0].objects).toBeLessThan(4e6);
});

import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { diffusion, Mesh, readMesh, solve, writeVtu } from "../../src/index.ts";
import { writeOff } from "../../src/io/polygon-writers.ts";
import { expectError } from "../support/numbers.ts";

type Box = number[];
const BRICK = [
  [0, 1, 3, 2],
  [4, 5, 7, 6],
  [0, 1, 5, 4],
  [2, 3, 7, 6],
  [0, 2, 6, 4],
  [1, 3, 7, 5],
];

/** Boxes, as [x0, y0, (z0,) x1, y1, (z1)], that share the vertices whose `key` is the same. */
function boxes(
  list: Box[],
  { place = (p: number[]) => p, key = String as (point: number[], cell: number) => unknown } = {},
) {
  const vertices: number[][] = [],
    numbers = new Map<string, number>(),
    d = list[0].length / 2;
  const cells = list.map((box, cell) => {
    const corners = Array.from({ length: 2 ** d }, (_, bits) => {
      const point = box.slice(0, d).map((_, k) => box[k + d * ((bits >> k) & 1)]),
        name = String([point, key(point, cell)]);
      if (!numbers.has(name)) numbers.set(name, vertices.push(place(point)) - 1);
      return numbers.get(name)!;
    });
    const faces = BRICK.map((face) => face.map((k) => corners[k]));
    return d === 2 ? faces[0] : faces;
  });
  return { vertices, cells: cells as number[][] };
}

function halves(box: Box): Box[] {
  const d = box.length / 2,
    at = (k: number, step: number) => box[k] + (step * (box[k + d] - box[k])) / 2;
  return Array.from({ length: 2 ** d }, (_, bits) =>
    box.map((_, i) => at(i % d, ((bits >> (i % d)) & 1) + Number(i >= d))),
  );
}

const skew = ([x, y, z]: number[]) =>
  z === undefined
    ? [1 + x / 3 + y / 7, y / 1.3 - x / 9]
    : [1 + x / 3 + y / 7, y / 1.3 - x / 9 + z / 11, z / 1.7 + x / 13];
const ROUNDINGS = {
  exact: (x: number) => x,
  digits: (x: number) => Number(x.toPrecision(6)),
  decimals: (x: number) => Number(x.toFixed(6)),
  float32: Math.fround,
};

describe.each([2, 3])("in %iD", (d) => {
  const unit = [...Array(d).fill(0), ...Array(d).fill(1)],
    box = (x0: number, y0: number, x1: number, y1: number) => (d === 2 ? [x0, y0, x1, y1] : [x0, y0, 0, x1, y1, 1]);

  test("a tree of boxes is closed up, however it is rounded", () => {
    fc.assert(
      fc.property(
        fc.array(fc.nat(), { maxLength: 6 }),
        fc.constantFrom(...Object.values(ROUNDINGS)),
        (picks, round) => {
          const list = halves(unit);
          for (const pick of picks) list.push(...halves(list.splice(pick % list.length, 1)[0]));
          const mesh = Mesh.from(boxes(list, { place: (p) => skew(p).map(round) }));
          expect(mesh.boundaryFacets.length).toBe(list.flatMap((each) => each.filter((x, i) => x === unit[i])).length);
          expect(mesh.warnings.join()).not.toMatch(/not joined/);
        },
      ),
      { seed: 3, numRuns: 60 },
    );
  });

  test("tags follow the pieces of a facet, and the patch test holds", () => {
    const given = boxes([unit, ...halves(box(1, 0, 2, 1))]),
      side = d === 2 ? [1, 3] : [1, 3, 7, 5];
    const mesh = Mesh.from({ ...given, boundaries: { seam: [side] } });
    expect([...mesh.boundaries.get("seam")!].map((facet) => mesh.facetCentre(facet)[0])).toEqual(
      Array(2 ** (d - 1)).fill(1),
    );
    expect(readMesh(writeVtu(mesh), { name: "a.vtu" }).warnings).toEqual([]);
    if (d === 3) return;
    const solution = solve({ mesh, physics: diffusion({}), boundary: [{ on: "boundary", value: "x + 2*y" }] });
    expect(solution.evaluate([[1, 0.5]])[0]).toBeCloseTo(2, 12);
  });

  test("a finer cell that covers part of a side is joined", () => {
    const mesh = Mesh.from(boxes([unit, halves(box(1, 0, 2, 1))[0]], { place: skew }));
    expect(mesh.facetCount - mesh.boundaryFacets.length).toBe(1);
  });

  test("a slit with doubled vertices stays open, even if its banks differ", () => {
    const list = [
      box(0, 0, 1, 1),
      box(1, 0, 2, 1),
      box(0, 1, 0.5, 2),
      box(0.5, 1, 1, 2),
      box(1, 1, 1.5, 2),
      box(1.5, 1, 2, 2),
    ];
    const mesh = Mesh.from(
      boxes(list, { place: (p) => skew(p).map(ROUNDINGS.digits), key: ([x, y], cell) => x < 1 && y === 1 && cell > 1 }),
    );
    expect(mesh.facetCount - mesh.boundaryFacets.length).toBe(6);
    expect(mesh.warnings.join()).not.toMatch(/not joined/);
  });

  test.each([1e-4, 1e-7])("layers, edges and gaps of %d are kept", (t) => {
    for (const place of [skew, (p: number[]) => p]) {
      const layers = Mesh.from(boxes([box(0, 0, 1, t), box(0, t, 1, 2 * t), box(1, 0, 2, t)], { place }));
      expect([layers.warnings, layers.facetCount - layers.boundaryFacets.length]).toEqual([[], 2]);
      const tiny = Mesh.from(boxes([unit, box(1, 0, 2, t), box(1, t, 2, 1)], { place }));
      expect(tiny.facetCount - tiny.boundaryFacets.length).toBe(3);
      const apart = Mesh.from(boxes([box(0, 0, 3, 1), box(1, 1 + t, 2, 2), box(1, 2, 2, 3)], { place }));
      expect(apart.facetCount - apart.boundaryFacets.length).toBe(1);
    }
  });

  test.each([[box(0.9, 0.8, 2, 2)], [box(0.99, 0, 2, 1)], [unit.map((x) => 0.4 + x / 5)]])(
    "the overlapping cell %j is refused",
    (other) => {
      expectError(() => Mesh.from(boxes([box(-1, 0, 0, 1), unit, other])), "invalid-mesh", /cell 2 overlaps cell 1/);
    },
  );

  test("a soup is welded exactly, or refused", () => {
    const soup = boxes(halves(unit), { place: skew, key: (_, cell) => cell }),
      mesh = Mesh.from(soup);
    expect([mesh.boundaryFacets.length, mesh.warnings]).toEqual([d * 2 ** d, [expect.stringMatching(/welded/)]]);
    expect(readMesh(writeVtu(mesh), { name: "a.vtu" }).vertexCount).toBe(3 ** d);
    soup.vertices[1][0] += 1e-8;
    expectError(() => Mesh.from(soup), "invalid-mesh", /share no vertices.*merge/);
  });
});

test("a hanging node at six digits is taken in, from arrays and from a file", () => {
  const vertices = [
    [1, 0],
    [1.3, 0],
    [1.36667, 0.1],
    [1, 0.1],
    [1.6, 0],
    [1.6, 0.05],
    [1.33333, 0.05],
    [1.6, 0.1],
  ];
  const cells = [
      [0, 1, 2, 3],
      [1, 4, 5, 6],
      [6, 5, 7, 2],
    ],
    mesh = Mesh.from({ vertices, cells });
  const off = ["OFF 8 3 0", ...vertices.map((p) => p.join(" ")), ...cells.map((ring) => `4 ${ring.join(" ")}`)].join(
    "\n",
  );
  expect([mesh.boundaryFacets.length, [...mesh.cells.items.subarray(0, 5)]]).toEqual([7, [0, 1, 6, 2, 3]]);
  expect(writeOff(readMesh(off, { name: "a.off" }))).toBe(writeOff(mesh));
});

test("staggered bricks are joined in the plane, and warned of in space", () => {
  const wall = Mesh.from(
    boxes(
      [
        [0, 0, 2, 1],
        [2, 0, 4, 1],
        [1, 1, 3, 2],
      ],
      { place: skew },
    ),
  );
  expect(wall.facetCount - wall.boundaryFacets.length).toBe(3);
  const island = Mesh.from(
    boxes([
      [0, 0, 0, 3, 3, 1],
      [1, 1, 1, 2, 2, 2],
    ]),
  );
  expect(island.warnings).toEqual([expect.stringMatching(/cells 0 and 1 touch/)]);
});

test("a welded soup can be solved on", () => {
  const mesh = Mesh.from(boxes(halves([0, 0, 1, 1]), { key: (_, cell) => cell }));
  const solution = solve({
    mesh,
    physics: diffusion({}),
    boundary: [
      { where: "x == 0", value: 0 },
      { where: "x == 1", value: 2 },
    ],
  });
  expect(solution.evaluate([[0.5, 0.5]])[0]).toBeCloseTo(1, 12);
});

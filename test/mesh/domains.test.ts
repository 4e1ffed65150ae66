import { expect, test } from "vitest";
import {
  box,
  difference,
  disk,
  gridMesh,
  intersection,
  polygon,
  readDomain,
  runProblem,
  triangleMesh,
  union,
} from "../../src/index.ts";
import { lengthOf } from "../support/domains.ts";
import { unitSquare } from "../support/meshes.ts";
import { expectError } from "../support/numbers.ts";

const ring = (...xy: number[]) => xy.flatMap((x, i) => (i % 2 ? [] : [[x, xy[i + 1]]]));
const square = (x: number, y: number, width: number) =>
  ring(x, y, x + width, y, x + width, y + width, x, y + width, x, y);

function tagLengths(domain) {
  const mesh = triangleMesh({ domain });
  return Object.fromEntries(
    [...mesh.boundaries].map(([tag, facets]) => [tag, Number(lengthOf(mesh, facets).toFixed(1))]),
  );
}

test("tags stay with their sides, whichever way a ring runs and whether or not it is closed", () => {
  expect(tagLengths(polygon({ points: ring(0, 0, 3, 0, 0, 4), tags: ["a", "b", "c"] }))).toEqual({ a: 3, b: 5, c: 4 });
  expect(tagLengths(polygon({ points: ring(0, 0, 0, 4, 3, 0, 0, 0), tags: ["a", null, "c"] }))).toEqual({ a: 4, c: 3 });
  const holes = [square(1, 1, 1), { points: square(3, 3, 2), tags: "pipe" }];
  expect(tagLengths(polygon({ points: square(0, 0, 9), holes, tags: "rim" }))).toEqual({ rim: 36, hole: 4, pipe: 8 });
  expect(tagLengths(polygon({ points: square(0, 0, 9), holes: [holes[0]], tags: [..."aaaabccc"] }))).toEqual({
    a: 36,
    b: 1,
    c: 3,
  });
});

test("booleans carry tags through", () => {
  const big = box({ min: [0, 0], max: [2, 2], region: "a" }),
    beside = box({ min: [2, 0], max: [3, 2], region: "b" });
  expect(tagLengths(difference({ domains: [big, unitSquare] }))).toEqual({
    left: 1,
    bottom: 1,
    right: 2,
    top: 2,
    hole: 2,
  });
  expect(tagLengths(union({ domains: [big, beside] }))).toEqual({ left: 2, bottom: 3, right: 2, top: 3 });
  expect(tagLengths(intersection({ domains: [big, disk({ radius: 1, tag: "arc" })] }))).toEqual({
    left: 1,
    bottom: 1,
    arc: 1.6,
  });
  expect(
    tagLengths(union({ domains: [big, disk({ center: [1, 1], radius: 0.5, region: "b", tag: "bond" })] })).bond,
  ).toBe(3.1);
});

test.each([
  [
    () => polygon({ points: ring(0, 0, 1, 1, 1, 0, 0, 1) }),
    "polygon.points crosses itself at (0.5, 0.5), on sides 0 and 2",
  ],
  [() => polygon({ points: ring(0, 0, 1, 1, 3, 3, 3, 0, 1, 1, 0, 2) }), "crosses itself"],
  [() => polygon({ points: ring(0, 0, 1, 1, 2, 2) }), "polygon.points encloses no area"],
  [() => polygon({ points: ring(0, 0, 1, 1, 0, 0) }), "has 2 corners"],
  [() => polygon({ points: square(0, 0, 1), tags: ["a"] }), "polygon.tags has 1 tags for 4 sides"],
  [() => polygon({ points: square(0, 0, 1), holes: [square(0.5, 0.5, 1)] }), "a hole reaches outside"],
  [() => polygon({ points: square(0, 0, 1), holes: square(0.2, 0.2, 0.1) }), "polygon.holes[0]"],
  [() => polygon({ points: square(0, 0, 1), slits: [{ points: ring(2, 2, 3, 3) }] }), "polygon.slits[0] cuts nothing"],
  [() => difference({ domains: [unitSquare, disk({ radius: 2 })] }), "difference has no area"],
  [() => union({ domains: [box({ min: [0, 0, 0], max: [1, 1, 1] })] }), "union.domains[0] must be plane"],
  [() => gridMesh({ domain: box({ min: [0, 0], max: [1, 1], region: "a" }), divisions: 2 }), "must be a box without"],
])("bad domain %# is refused", (make, message) => {
  expect(make).toThrow(message);
});

const perforated = polygon({ points: square(0, 0, 1), holes: [square(0.2, 0.2, 0.4)] });
const bore = disk({ center: [0.4, 0.4], radius: 0.2 });

test.each([
  ["lies outside", [unitSquare, disk({ center: [5, 5], radius: 0.2 })]],
  ["shares only a side", [unitSquare, box({ min: [1, 0], max: [2, 1] })]],
  ["shares only a corner", [unitSquare, box({ min: [1, 1], max: [2, 2] })]],
  ["is tangent to a side", [unitSquare, bore, disk({ center: [1.3, 0.45], radius: 0.3 })]],
  ["is tangent to a circle", [disk({ radius: 1 }), disk({ center: [1.2, 1.6], radius: 1 })]],
  ["is inscribed in a hole", [perforated, bore]],
  ["lies within an earlier operand", [unitSquare, bore, disk({ center: [0.4, 0.45], radius: 0.1 })]],
  ["repeats an earlier operand", [unitSquare, bore, bore]],
])("difference rejects an operand that %s", (_, domains) => {
  expectError(() => difference({ domains }), "invalid-input", `domains[${domains.length - 1}] subtracts nothing`);
});

test("difference accepts operands that overlap each other or remove a sliver", () => {
  const domains = [unitSquare, box({ min: [0.5, 0], max: [1, 1] }), box({ min: [0.5 - 1e-6, -1], max: [2, 2] })];
  expect(triangleMesh({ domain: difference({ domains }) }).measure).toBeCloseTo(0.5 - 1e-6, 12);
});

const feature = (name, type, coordinates) => ({
  type: "Feature",
  properties: { NAME: name, id: 7 },
  geometry: { type, coordinates },
});
const map = JSON.stringify(
  {
    type: "FeatureCollection",
    features: [
      feature("lake", "Polygon", [
        square(5e5, 4e6, 100).map((point) => [...point, 12]),
        square(5e5 + 10, 4e6 + 10, 20),
      ]),
      feature("marsh", "MultiPolygon", [[square(5e5 + 100, 4e6, 50)], [square(5e5 + 100, 4e6 + 90, 10)]]),
      feature("well", "Point", [0, 0]),
      { type: "Feature", properties: null, geometry: null },
    ],
  },
  null,
  1,
);

test("GeoJSON features become regions, however the file was saved", () => {
  for (const content of [map, `\ufeff${map.replaceAll("\n", "\r\n")}`, Buffer.from(`\ufeff${map}`, "utf16le")]) {
    const mesh = triangleMesh({ domain: readDomain(content) });
    const areas = [...mesh.regions].map(([name, cells]) => [
      name,
      cells.reduce((sum, cell) => sum + mesh.cellMeasure(cell), 0),
    ]);
    expect(Object.fromEntries(areas)).toEqual({ lake: 9600, marsh: 2600 });
  }
  expect([...triangleMesh({ domain: readDomain(map, { regionProperty: "id" }) }).regions.keys()]).toEqual(["7"]);
});

test("a problem file takes a path as a domain", () => {
  const domain = {
    type: "difference",
    domains: ["map.geojson", { type: "polygon", points: square(5e5 + 50, 4e6 + 50, 10) }],
  };
  const file = {
    mesh: { type: "voronoi", domain, cells: 80 },
    physics: { type: "diffusion", source: 1 },
    boundary: [{ on: "hole", value: 0 }],
  };
  expect(runProblem(file, { readFile: () => map }).summary.mesh).toMatchObject({
    cells: 80,
    measure: expect.closeTo(12100, 6),
  });
});

test.each([
  [map.slice(0, 200), /^a\.json:\d+: this is not JSON/],
  ['{"type":"Point","coordinates":[0,0]}', "it has no Polygon"],
  ['{"type":"Topology"}', 'type is "Topology"'],
  ['{"type":"Polygon","coordinates":[[0,0],[1,0],[0,1]]}', "coordinates must be a list of rings"],
  [
    '{"type":"MultiPolygon","coordinates":[[[[0,0],[1,"0"],[0,1]]]]}',
    'a.json: coordinates[0][0][1] has the coordinate "0"',
  ],
])("broken GeoJSON %# is refused", (content, message) => {
  expect(() => readDomain(content, { name: "a.json" })).toThrow(message);
});

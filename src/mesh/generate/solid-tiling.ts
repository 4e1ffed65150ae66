/** The patterns of `tilingMesh` in space. Vertices are laid out in units of a cell, and then stretched to the box. */
import { PolytopalError } from "../../errors.ts";
import type { Bounds } from "../../geometry/points.ts";
import { seededRandom } from "../../geometry/random.ts";
import { cross, dot, minus, plus, pointAt, times } from "../../geometry/vector.ts";
import { hexahedronRegularity } from "../hexahedra.ts";
import { Mesh } from "../mesh.ts";
import { badCell } from "../topology.ts";
import { divisionsPerAxis, gridVertices } from "./grid.ts";
import { ShellBuilder } from "./shell-builder.ts";
import { checkCellCount, tagBoxSides } from "./sides.ts";
import { brickTopology } from "./solid-grid.ts";
import type { TilingOptions } from "./tiling.ts";

export const SOLID_PATTERNS = ["hexahedra", "tetrahedra", "frusta", "flatHexahedra"] as const;
export type SolidPattern = (typeof SOLID_PATTERNS)[number];

export function isSolidPattern(pattern: string): pattern is SolidPattern {
  return SOLID_PATTERNS.includes(pattern as SolidPattern);
}

/** The corners of the six tetrahedra about a brick's diagonal, each right-handed. */
const TETRAHEDRA = [
  [0, 1, 3, 7],
  [0, 3, 2, 7],
  [0, 2, 6, 7],
  [0, 6, 4, 7],
  [0, 4, 5, 7],
  [0, 5, 1, 7],
];
/** Distortion adds up from cell to cell, so a draw of flat hexahedra can fail. */
const DRAWS = 50,
  LEAST_REGULARITY = 0.05;

/** The vertices of each brick in logical order. */
function* bricks([nx, ny, nz]: readonly number[]): Generator<number[]> {
  const offsets = [0, 1, 2, 3, 4, 5, 6, 7].map((c) => (c & 1) + (nx + 1) * (((c >> 1) & 1) + (ny + 1) * (c >> 2)));
  for (let k = 0; k < nz; k++)
    for (let j = 0; j < ny; j++)
      for (let i = 0; i < nx; i++) yield offsets.map((offset) => offset + i + (nx + 1) * (j + (ny + 1) * k));
}

/** The grid's vertices, shifted along each axis on whose ends they do not lie. */
function shifted(counts: readonly number[], shift: (axis: number, index: readonly number[]) => number): Float64Array {
  const grid = gridVertices({ min: [0, 0, 0], max: counts }, counts);
  return grid.map((x, p) => (x === 0 || x === counts[p % 3] ? x : x + shift(p % 3, pointAt(grid, Math.floor(p / 3)))));
}

/** Moves the vertices of the three low sides, and puts each other one where the planes of its cell's far faces meet. */
function flatHexahedra(counts: readonly number[], jitter: number, random: () => number): Float64Array | undefined {
  const xyz = shifted(counts, () => jitter * (2 * random() - 1)),
    grid = shifted(counts, () => 0);
  for (const corners of bricks(counts)) {
    const p = corners.map((vertex) => minus(pointAt(xyz, vertex), pointAt(xyz, corners[0])));
    const [a, b, c] = [
      [1, 3, 5],
      [2, 6, 3],
      [4, 5, 6],
    ].map(([i, j, k]) => cross(minus(p[j], p[i]), minus(p[k], p[i])));
    const sum = plus(plus(times(dot(a, p[1]), cross(b, c)), cross(c, a), dot(b, p[2])), cross(a, b), dot(c, p[4]));
    const far = plus(pointAt(xyz, corners[0]), sum, 1 / dot(a, cross(b, c)));
    xyz.set(
      far.map((x, k) => (grid[3 * corners[7] + k] === counts[k] ? counts[k] : x)),
      3 * corners[7],
    );
    if (!(hexahedronRegularity(xyz, corners) > LEAST_REGULARITY)) return undefined;
  }
  return xyz;
}

function layVertices(
  pattern: SolidPattern,
  counts: readonly number[],
  jitter: number | undefined,
  random: () => number,
): Float64Array {
  if (pattern === "frusta") {
    if (jitter)
      throw new PolytopalError(
        "invalid-input",
        "tiling.jitter would warp the faces of frusta; use hexahedra or flatHexahedra",
      );
    return shifted(counts, (axis, index) => (axis === 1 ? 0 : (index[axis] + index[1]) % 2 ? -0.1 : 0.1));
  }
  if (pattern !== "flatHexahedra") return shifted(counts, () => (jitter ?? 0) * (2 * random() - 1));
  for (let draw = 0; draw < DRAWS; draw++) {
    const xyz = flatHexahedra(counts, jitter ?? Math.min(0.05, 0.4 / Math.max(...counts)), random);
    if (xyz) return xyz;
  }
  throw new PolytopalError(
    "invalid-input",
    `tiling.jitter is too large for so many flat hexahedra: ${DRAWS} draws all had a collapsed cell`,
  );
}

function tetrahedra(vertices: Float64Array, counts: readonly number[]): Mesh {
  checkCellCount("tiling.divisions", 6 * counts[0] * counts[1] * counts[2]);
  const builder = new ShellBuilder();
  for (const corners of bricks(counts)) {
    for (const [a, b, c, d] of TETRAHEDRA.map((own) => own.map((corner) => corners[corner])))
      builder.add([
        [a, c, b],
        [a, b, d],
        [b, c, d],
        [c, a, d],
      ]);
  }
  return builder.finish(vertices);
}

export function solidTiling(bounds: Bounds, pattern: SolidPattern, options: TilingOptions): Mesh {
  const { min, max } = bounds,
    { jitter, seed = 1 } = options;
  if (min.length !== 3) throw new PolytopalError("invalid-input", `tiling.pattern ${pattern} needs a 3D box`);
  if (options.wave || options.skew)
    throw new PolytopalError("invalid-input", "tiling.wave and tiling.skew are for plane patterns");
  const counts = divisionsPerAxis("tiling", options);
  const vertices = layVertices(pattern, counts, jitter, seededRandom(seed)).map((x, p) =>
    x === counts[p % 3] ? max[p % 3] : min[p % 3] + ((max[p % 3] - min[p % 3]) * x) / counts[p % 3],
  );
  const mesh = pattern === "tetrahedra" ? tetrahedra(vertices, counts) : new Mesh(3, vertices, brickTopology(counts));
  for (let cell = 0; jitter && cell < mesh.cellCount; cell++)
    if (!(mesh.cellMeasure(cell) > 0)) throw badCell(cell, "is turned inside out; lower tiling.jitter");
  return tagBoxSides(mesh, bounds);
}

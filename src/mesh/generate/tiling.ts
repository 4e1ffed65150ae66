import { PolytopalError, withPlace } from "../../errors.ts";
import { seededRandom } from "../../geometry/random.ts";
import { between, checked, integer, kind, type Kind, oneOf, optional, type Shape } from "../../options.ts";
import { domainOption } from "../domain/domain.ts";
import { type Mesh, polygonMesh } from "../mesh.ts";
import { divisionsOption, divisionsPerAxis, type GridOptions } from "./grid.ts";
import { centroidDual, layTiles, TILES } from "./patterns.ts";
import { boundsOfBox, tagBoxSides } from "./sides.ts";
import { isSolidPattern, SOLID_PATTERNS, type SolidPattern, solidTiling } from "./solid-tiling.ts";

export interface TilingOptions extends GridOptions {
  /**
   * `honeycomb` has regular hexagons; `hexagons` has tilted ones, around the points of a grid. In space,
   * `tetrahedra` has six to a brick, and `frusta` and the random `flatHexahedra` are distorted but have flat faces.
   */
  readonly pattern:
    | "quadrilaterals"
    | "triangles"
    | "trapezoids"
    | "darts"
    | "honeycomb"
    | "hexagons"
    | "octagons"
    | "lShapes"
    | SolidPattern;
  /** Moves vertices at random, by up to this share of their room. Quadrilaterals stay convex up to 0.25. */
  readonly jitter?: number;
  /** Adds wave · sin 2πx · sin 2πy to both coordinates, which run from 0 to 1 across the box. */
  readonly wave?: number;
  /** Adds skew · (2x − 1) · y (1 − y) to y, which tilts the rows. */
  readonly skew?: number;
  /** The same seed gives the same jitter. Default 1. */
  readonly seed?: number;
}

const shape: Shape<TilingOptions> = {
  domain: domainOption,
  divisions: divisionsOption,
  pattern: oneOf(...Object.keys(TILES), "hexagons", ...SOLID_PATTERNS),
  jitter: optional(between(0, 0.5)),
  wave: optional(between(-0.15, 0.15)),
  skew: optional(between(-1, 1)),
  seed: optional(integer(0)),
};

/** Moves points of the unit square in place. Those on a side slide along it. */
function distort(
  xy: Float64Array,
  room: readonly number[],
  { jitter = 0, wave = 0, skew = 0, seed = 1 }: TilingOptions,
): void {
  const random = seededRandom(seed);
  for (let i = 0; i < xy.length; i += 2) {
    const [x, y] = room.map((most, k) => xy[i + k] + (xy[i + k] % 1 ? jitter * most * (2 * random() - 1) : 0));
    const shift = x % 1 && y % 1 ? wave * Math.sin(2 * Math.PI * x) * Math.sin(2 * Math.PI * y) : 0;
    xy[i] = x + shift;
    xy[i + 1] = y + shift + skew * (2 * xy[i] - 1) * (y + shift) * (1 - y - shift);
  }
}

/** A rectangle or brick filled with a repeating pattern, plain or distorted: the mesh families on which methods are compared. */
export function tilingMesh(options: TilingOptions): Mesh {
  const { domain, pattern, divisions } = checked("tiling", shape, options);
  const bounds = boundsOfBox("tiling.domain", domain),
    { min, max } = bounds;
  if (isSolidPattern(pattern)) return solidTiling(bounds, pattern, options);
  if (domain.dimension !== 2)
    throw new PolytopalError(
      "invalid-input",
      `tiling.pattern ${pattern} is plane; in space use ${SOLID_PATTERNS.join(", ")}`,
    );
  // The rows of regular hexagons are √3/2 of their width apart.
  const regular = (n: number): number[] => [
    n,
    Math.ceil((n * (max[1] - min[1])) / (max[0] - min[0]) / Math.sqrt(0.75) - 0.5) || 1,
  ];
  const [columns, rows] = divisionsPerAxis("tiling", {
    domain,
    divisions: pattern === "honeycomb" && typeof divisions === "number" ? regular(divisions) : divisions,
  });
  const tile = TILES[pattern === "hexagons" ? "quadrilaterals" : pattern],
    tiles = layTiles(tile, columns, rows);
  distort(tiles.vertices, [tile.play / columns, tile.play / rows], options);
  const { vertices, cells } = pattern === "hexagons" ? centroidDual(tiles.vertices) : tiles;
  const placed = vertices.map((t, i) => (t === 1 ? max[i & 1] : min[i & 1] + t * (max[i & 1] - min[i & 1])));
  return tagBoxSides(
    withPlace("tiling is distorted too much for its divisions", () => polygonMesh(placed, cells)),
    bounds,
  );
}

export const tilingKind: Kind<Mesh> = kind("tiling", shape, tilingMesh);

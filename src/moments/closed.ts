/** Checks that a surface is closed and consistently oriented. */
import { formatPoint, PolytopalError } from "../errors.ts";
import { countOf, type Lists } from "../lists.ts";
import { lineRule } from "../space/rules.ts";
import { Arena } from "../wasm/heap.ts";
import { sampleSpline, type Spline } from "./patch.ts";

/** Gaps below about this share of the size pass. */
export const GAP = 1e-7;

function refuse(edge: string, isTwisted: boolean): never {
  throw new PolytopalError(
    "invalid-mesh",
    isTwisted
      ? `the surface is not consistently oriented: two of its parts run the same way along ${edge}; reverse one`
      : `the surface is open: nothing lies on the other side of ${edge}`,
  );
}

interface LooseEdge {
  readonly from: number;
  readonly to: number;
  /** How many more faces run this way than the other. */
  readonly excess: number;
  readonly uses: number;
}

/** The edges along which more faces run one way than the other, found by sorting all by their lower vertex. */
function looseEdges({ offsets, items }: Lists, vertexCount: number): LooseEdge[] {
  const starts = new Int32Array(vertexCount + 2),
    others = new Int32Array(items.length),
    loose: LooseEdge[] = [];
  for (const isFilling of [false, true]) {
    for (let face = 0; face + 1 < offsets.length; face++) {
      for (let p = offsets[face], a = items[offsets[face + 1] - 1]; p < offsets[face + 1]; a = items[p++]) {
        const b = items[p];
        if (a === b) continue;
        if (isFilling) others[starts[Math.min(a, b) + 1]++] = a < b ? b : ~a;
        else starts[Math.min(a, b) + 2]++;
      }
    }
    for (let v = 2; !isFilling && v < starts.length; v++) starts[v] += starts[v - 1];
  }
  const balance = new Int32Array(vertexCount),
    uses = new Int32Array(vertexCount);
  for (let low = 0; low < vertexCount; low++) {
    for (let p = starts[low]; p < starts[low + 1]; p++) {
      const high = Math.max(others[p], ~others[p]);
      balance[high] += others[p] < 0 ? -1 : 1;
      uses[high]++;
    }
    for (let p = starts[low]; p < starts[low + 1]; p++) {
      const high = Math.max(others[p], ~others[p]),
        excess = balance[high];
      if (excess !== 0)
        loose.push({
          from: excess > 0 ? low : high,
          to: excess > 0 ? high : low,
          excess: Math.abs(excess),
          uses: uses[high],
        });
      balance[high] = uses[high] = 0;
    }
  }
  return loose;
}

/** The faces with each vertex replaced by the first at the same place, as a list of separate triangles needs. */
function welded(vertices: Float64Array, faces: Lists): Lists {
  const firsts = new Map<string, number>();
  const numbers = Int32Array.from({ length: vertices.length / 3 }, (_, v) => {
    const key = `${vertices[3 * v]} ${vertices[3 * v + 1]} ${vertices[3 * v + 2]}`;
    return firsts.get(key) ?? (firsts.set(key, v), v);
  });
  return { offsets: faces.offsets, items: faces.items.map((v) => numbers[v]) };
}

/** A directed curve, known by ∫ m dx for the monomials m up to degree 2. These add up along it, and turn sign with it. */
export interface Curve {
  readonly name: string;
  readonly integrals: Float64Array;
}

function addStep(integrals: Float64Array, [x, y, z]: number[], step: number[]): void {
  [1, x, y, z, x * x, x * y, x * z, y * y, y * z, z * z].forEach((m, i) =>
    step.forEach((dx, k) => (integrals[3 * i + k] += m * dx)),
  );
}

/** The integrals of a {@link Curve} along a straight edge, in units of `size` about `origin`. */
export function integrateSegment(
  from: ArrayLike<number>,
  to: ArrayLike<number>,
  origin: ArrayLike<number>,
  size: number,
): Float64Array {
  const { weights, coordinates } = lineRule(2);
  const integrals = new Float64Array(30);
  const start = Array.from(from, (x, k) => (x - origin[k]) / size);
  const step = Array.from(to, (x, k) => (x - origin[k]) / size - start[k]);
  coordinates[0].forEach((t, q) =>
    addStep(
      integrals,
      start.map((x, k) => x + t * step[k]),
      step.map((dx) => weights[q] * dx),
    ),
  );
  return integrals;
}

export function curvesOf(spline: Spline, size: number): Curve[] {
  const {
    weights,
    coordinates: [places],
  } = lineRule(spline.isRational ? 47 : 3 * Math.max(spline.u.degree, spline.v.degree));
  return spline.sides.map((name, side) => {
    const curve = { name, integrals: new Float64Array(30) },
      runsInV = side % 2 === 0,
      sign = side === 0 || side === 3 ? 1 : -1;
    const { breaks } = runsInV ? spline.v : spline.u,
      across = (runsInV ? spline.u : spline.v).breaks,
      fixed = [across[side < 2 ? across.length - 1 : 0]];
    breaks.slice(1).forEach((end, span) => {
      using arena = new Arena();
      const length = end - breaks[span],
        along = places.map((t) => breaks[span] + t * length);
      const samples = [
        ...(runsInV ? sampleSpline(arena, spline, fixed, along) : sampleSpline(arena, spline, along, fixed)),
      ];
      const read = (at: number, factor: number): number[] => samples.slice(at, at + 3).map((x) => (factor * x) / size);
      weights.forEach((w, q) =>
        addStep(curve.integrals, read(9 * q, 1), read(9 * q + (runsInV ? 6 : 3), sign * w * length)),
      );
    });
    return curve;
  });
}

/** The boundary of a solid. The patches are relative to `apex`, and all lies within `size` of it. */
export interface Surface {
  readonly vertices: Float64Array;
  readonly faces: Lists;
  readonly splines: readonly Spline[];
  readonly apex: readonly number[];
  readonly size: number;
}

/** Returns the faces, with coincident vertices merged if they are open otherwise. */
export function checkClosed({ vertices, faces, splines, apex: origin, size }: Surface): Lists {
  const count = vertices.length / 3;
  const joined = countOf(faces) > 0 && looseEdges(faces, count).length > 0 ? welded(vertices, faces) : faces;
  const loose = joined === faces ? [] : looseEdges(joined, count);
  if (loose.length === 0 && splines.length === 0) return joined;
  const point = (v: number): Float64Array => vertices.subarray(3 * v, 3 * v + 3);
  const nameOf = ({ from, to }: LooseEdge): string =>
    `the edge from vertex ${from} ${formatPoint(point(from))} to vertex ${to} ${formatPoint(point(to))}`;
  if (splines.length === 0) refuse(nameOf(loose[0]), loose[0].uses % 2 === 0);
  const curves = loose
    .map((edge): Curve => {
      const integrals = integrateSegment(point(edge.from), point(edge.to), origin, size);
      return { name: nameOf(edge), integrals: integrals.map((integral) => edge.excess * integral) };
    })
    .concat(splines.flatMap((spline) => curvesOf(spline, size)));
  // The sum also vanishes where one edge meets several shorter ones.
  const total = curves.reduce((sum, { integrals }) => sum.map((x, i) => x + integrals[i]), new Float64Array(30));
  if (total.every((x) => Math.abs(x) <= GAP)) return joined;
  const mismatch = (a: Curve, b: Curve, sign: number): number =>
    a.integrals.reduce((most, x, i) => Math.max(most, Math.abs(x + sign * b.integrals[i])), 0);
  const lone = curves.filter((a) => !curves.some((b) => mismatch(a, b, 1) <= GAP / curves.length));
  const twisted = lone.find((a) => lone.some((b) => a !== b && mismatch(a, b, -1) <= GAP));
  refuse((twisted ?? lone[0] ?? curves[0]).name, twisted !== undefined);
}

/** Interpolation between sites in the plane. */
import { PolytopalError } from "../errors.ts";
import type { Bounds } from "../geometry/points.ts";
import { naturalKernels } from "../wasm/generated/natural.ts";
import { Arena } from "../wasm/heap.ts";
import { lanesFor, runJobs } from "../wasm/threads.ts";
import { type Engine, type NaturalWeights, splitEntries } from "./engine.ts";
import type { SiteTriangles } from "./hull.ts";
import { Resident } from "./resident.ts";
import { type Scheme, uploadScheme } from "./scheme.ts";

/** As Outcome in assembly/natural/interpolate.ts. */
const OUTSIDE = 1,
  CROWDED = 2;
/** Points per kernel call, per sort, and in a call small enough for the resident buffers. */
const CHUNK = 8192,
  BLOCK = 1 << 21,
  FEW = 64;
const OPERATIONS_PER_POINT = 500;

interface Uploaded {
  readonly scheme: number;
  readonly coordinates: number;
  readonly locator: number;
  /** Of the locator's buckets. */
  readonly side: number;
  readonly coefficients: Float64Array;
  readonly few: readonly [points: Float64Array, results: Float64Array];
}

function crowded(): PolytopalError {
  return new PolytopalError(
    "too-large",
    "a point has more than 8,000 natural neighbours, as inside a ring of sites; add sites in the ring",
  );
}

export class PlaneEngine implements Engine {
  private readonly resident: Resident<Uploaded>;
  private readonly fields: number;
  private readonly clamps: boolean;

  /** The coefficients are [function][field]. With `clamps`, a point outside moves to the hull. */
  constructor(
    scheme: Scheme & { readonly mesh: SiteTriangles },
    bounds: Bounds,
    coefficients: Float64Array,
    fields: number,
    clamps: boolean,
  ) {
    this.fields = fields;
    this.clamps = clamps;
    this.resident = new Resident((arena) => {
      const kernels = naturalKernels(),
        [address, mesh] = uploadScheme(arena, scheme),
        locator = arena.record(),
        coordinates = arena.record();
      const [width, height] = bounds.max.map((high, k) => high - bounds.min[k]),
        count = scheme.mesh.vertices.length / 2;
      const side = Math.max(Math.sqrt((2 * width * height) / count), Math.max(width, height) / count);
      const columns = Math.ceil(width / side),
        rows = Math.ceil(height / side);
      kernels.describeLocator(
        locator,
        mesh,
        bounds.min[0],
        bounds.min[1],
        side,
        columns,
        rows,
        arena.ints(columns * rows),
        2 * scheme.mesh.tolerance,
      );
      kernels.describeScheme(coordinates, mesh, 0, scheme.blend, null, null);
      return {
        scheme: address,
        coordinates,
        locator,
        side,
        coefficients: arena.doublesOf(coefficients),
        few: [arena.doubles(2 * FEW), arena.doubles(3 * FEW * fields)],
      };
    });
  }

  evaluate(points: Float64Array, derivative: number): [Float64Array, boolean] {
    const uploaded = this.resident.get(),
      count = points.length / 2,
      width = this.fields * (derivative + 1),
      results = new Float64Array(count * width);
    let outcomes = 0;
    if (count <= FEW) {
      const { scheme, locator, coefficients, few } = uploaded;
      few[0].set(points);
      outcomes = naturalKernels().interpolatePoints(
        scheme,
        locator,
        coefficients,
        this.fields,
        few[0],
        count,
        derivative,
        this.clamps,
        few[1],
      );
      for (let i = 0; i < results.length; i++) results[i] = few[1][i];
    }
    for (
      let first = 0, size = Math.max(CHUNK, Math.floor(BLOCK / width));
      count > FEW && first < count;
      first += size
    ) {
      const block = points.subarray(2 * first, 2 * (first + size)),
        target = results.subarray(first * width, (first + size) * width);
      using arena = new Arena();
      outcomes |= this.evaluateBlock(arena, uploaded, block, derivative, target);
    }
    if (outcomes & CROWDED) throw crowded();
    return [results, (outcomes & OUTSIDE) !== 0];
  }

  /** Scattered points are sorted first, which shortens the walks and lets two points share a search. */
  private evaluateBlock(
    arena: Arena,
    { scheme, locator, coefficients, side }: Uploaded,
    block: Float64Array,
    derivative: number,
    target: Float64Array,
  ): number {
    const kernels = naturalKernels(),
      count = block.length / 2,
      width = target.length / count,
      given = arena.doublesOf(block);
    const results = arena.uninitialised<Float64Array>(Float64Array, target.length);
    const places = kernels.isScattered(given, count, side / 2)
      ? arena.uninitialised<Int32Array>(Int32Array, count)
      : undefined;
    const points = places
      ? arena.uninitialised<Float64Array>(Float64Array, Math.max(block.length, target.length))
      : given;
    const bins = Math.ceil(Math.sqrt(count / 2)),
      lanes = lanesFor(count * OPERATIONS_PER_POINT);
    if (places) kernels.sortPoints(given, count, bins, arena.ints(bins * bins + 1), places, points);
    let outcomes = 0;
    for (let done = 0; done < count; done += lanes * CHUNK) {
      const firsts = Array.from({ length: lanes }, (_, lane) => done + lane * CHUNK).filter((first) => first < count);
      const jobs = firsts.map((first) =>
        kernels.interpolatePoints.job(
          scheme,
          locator,
          coefficients,
          this.fields,
          points.subarray(2 * first),
          Math.min(CHUNK, count - first),
          derivative,
          this.clamps,
          results.subarray(first * width),
        ),
      );
      for (const outcome of runJobs(jobs)) outcomes |= outcome;
    }
    if (places) kernels.unsort(results, count, width, places, points);
    target.set(places ? points.subarray(0, target.length) : results);
    return outcomes;
  }

  weights(points: Float64Array): NaturalWeights {
    const { coordinates, locator } = this.resident.get(),
      count = points.length / 2,
      offsets = new Int32Array(count + 1);
    using arena = new Arena();
    const copy = arena.doublesOf(points),
      sizes = arena.ints(count);
    for (let capacity = 8 * count + 16; ; capacity *= 4) {
      const nodes = arena.ints(capacity),
        entries = arena.doubles(3 * capacity);
      const done = naturalKernels().listCoordinates(
        coordinates,
        locator,
        copy,
        count,
        this.clamps,
        capacity,
        sizes,
        nodes,
        entries,
      );
      if (done < 0) throw crowded();
      if (done < count) continue;
      sizes.forEach((size, i) => (offsets[i + 1] = offsets[i] + size));
      return splitEntries(offsets, nodes.slice(0, offsets[count]), entries, 3);
    }
  }
}

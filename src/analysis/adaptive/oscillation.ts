/** Data oscillation (Morin, Nochetto and Siebert 2000): the error from loads and materials that the mesh does not resolve. */
import { evaluateFields } from "../../expression/field.ts";
import { countOf, listAt, sizeAt } from "../../lists.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { findOutliers, listSegments, listTriangles } from "../../mesh/refine/search.ts";
import { edgeLength } from "../../space/flux-method.ts";
import type { Solution } from "../solution.ts";
import type { Datum } from "./data.ts";

export interface Oscillation {
  /** Per cell, the squared energy error. */
  readonly squares: Float64Array;
  /** The part of their sum that only the search between the sample points found. */
  readonly hiddenSum: number;
}

/** Samples stop this fraction short of the vertices, so that a jump along an edge belongs to neither cell. */
const INSET = 1e-6;
/** A modulus whose logarithm deviates more than this from a polynomial, in the mean square, jumps in the cell. */
const MAX_SMOOTH_SQUARE = 1e-3;
const NEIGHBORHOOD_DEPTH = 3;
const BEAM_WIDTH = 256;
const OWNERS_PER_BATCH = 1024;

/** The coefficients of the finite difference of `order`, with a Euclidean norm of 1. It annihilates lower degrees. */
function createNullRule(order: number): number[] {
  const binomials = [1];
  for (let k = 0; k < order; k++) binomials.push((-binomials[k] * (order - k)) / (k + 1));
  return binomials.map((binomial) => binomial / Math.hypot(...binomials));
}

/** `count` equidistant points on each ray from the center of a cell to a vertex, or along each facet. */
function listRayPoints(mesh: Mesh, support: Datum["support"], owners: Int32Array, count: number): Float64Array {
  const { vertices } = mesh;
  const points = new Float64Array(2 * count * owners.reduce((sum, owner) => sum + countRays(mesh, support, owner), 0));
  let offset = 0;
  for (const owner of owners) {
    const ring = listAt(mesh[support], owner);
    const [x, y] = support === "cells" ? mesh.cellCentre(owner) : vertices.subarray(2 * ring[0], 2 * ring[0] + 2);
    for (let k = Number(support === "facets"); k < ring.length; k++) {
      for (let i = 0; i < count; i++) {
        // The unequal insets keep the points off round coordinates, where a datum may be singular.
        const fraction = INSET + ((1 - Math.E * INSET) * i) / (count - 1);
        points[offset++] = x + fraction * (vertices[2 * ring[k]] - x);
        points[offset++] = y + fraction * (vertices[2 * ring[k] + 1] - y);
      }
    }
  }
  return points;
}

function countRays(mesh: Mesh, support: Datum["support"], owner: number): number {
  return support === "cells" ? sizeAt(mesh.cells, owner) : 1;
}

/** By cell or facet. For a relative datum they are logarithms. */
interface Ranges {
  readonly lows: Float64Array;
  readonly highs: Float64Array;
}

/** What the samples on the rays show. The ranges are those at the rays' ends. */
interface RaySamples extends Ranges {
  /** The mean square of the deviation from a polynomial. */
  readonly meanSquares: Float64Array;
}

function sampleRays(
  mesh: Mesh,
  { field, support, owners, isRelative }: Datum,
  rule: number[],
  time: number,
): RaySamples {
  const meanSquares = new Float64Array(countOf(mesh[support]));
  const lows = meanSquares.map(() => Infinity);
  const highs = meanSquares.map(() => -Infinity);
  for (let first = 0; first < owners.length; first += OWNERS_PER_BATCH) {
    const batch = owners.subarray(first, first + OWNERS_PER_BATCH);
    const samples = evaluateFields([field], listRayPoints(mesh, support, batch, rule.length), 2, time);
    const values = isRelative ? samples.map(Math.log) : samples;
    let offset = 0;
    for (const owner of batch) {
      const rayCount = countRays(mesh, support, owner);
      for (let ray = 0; ray < rayCount; ray++) {
        let difference = 0;
        for (let i = 0; i < rule.length; i++) difference += rule[i] * values[offset + i];
        meanSquares[owner] += difference ** 2 / rayCount;
        lows[owner] = Math.min(lows[owner], values[offset], values[offset + rule.length - 1]);
        highs[owner] = Math.max(highs[owner], values[offset], values[offset + rule.length - 1]);
        offset += rule.length;
      }
    }
  }
  return { meanSquares, lows, highs };
}

/** |k − k₀| / √(k k₀), from log k − log k₀. Its square is the relative energy error of taking k₀ for a layer of k. */
const computeContrast = (logRatio: number): number => 2 * Math.sinh(Math.abs(logRatio) / 2);

/** Per cell, the range of a modulus over the cells within `NEIGHBORHOOD_DEPTH` that it does not jump in. */
function computeFilledRanges({ cells, vertexCount }: Mesh, owners: Int32Array, samples: RaySamples): Ranges {
  const isFilled = (cell: number): boolean => samples.meanSquares[cell] <= MAX_SMOOTH_SQUARE;
  const spreadMax = (values: Float64Array): Float64Array => {
    const atCells = values.map((value, cell) => (isFilled(cell) ? value : -Infinity));
    const atVertices = new Float64Array(vertexCount).fill(-Infinity);
    const { offsets, items } = cells;
    for (let depth = 0; depth < NEIGHBORHOOD_DEPTH; depth++) {
      for (const cell of owners)
        for (let p = offsets[cell]; p < offsets[cell + 1]; p++)
          atVertices[items[p]] = Math.max(atVertices[items[p]], atCells[cell]);
      for (const cell of owners)
        for (let p = offsets[cell]; p < offsets[cell + 1]; p++)
          atCells[cell] = Math.max(atCells[cell], atVertices[items[p]]);
    }
    return atCells;
  };
  return { lows: spreadMax(samples.lows.map((low) => -low)).map((low) => -low), highs: spreadMax(samples.highs) };
}

/**
 * The squared deviation of a modulus in each cell. An interface between materials that fill cells nearby is only
 * displaced, which counts as at most 1. A material that fills no cell is a thin layer, and counts with its contrast.
 */
function computeModulusSquares({ meanSquares, lows, highs }: RaySamples, filled: Ranges): Float64Array {
  return meanSquares.map((meanSquare, cell) => {
    if (meanSquare <= MAX_SMOOTH_SQUARE) return meanSquare;
    const excess = Math.max(0, filled.lows[cell] - lows[cell], highs[cell] - filled.highs[cell]);
    return Math.min(1, meanSquare) / 4 + computeContrast(Math.min(excess, highs[cell] - lows[cell])) ** 2 / 4;
  });
}

/**
 * Samples show how far each datum is from a polynomial one degree above the element's order. With `shouldSearch`,
 * features between them count too: values far outside the range that the datum has at a cell's center and vertices.
 */
export function estimateOscillation(
  { model, time }: Solution,
  data: readonly Datum[],
  shouldSearch: boolean,
): Oscillation {
  const { mesh, order } = model.basis;
  const squares = new Float64Array(mesh.cellCount);
  const rule = createNullRule(order + 2);
  let hiddenSum = 0;
  for (const datum of data) {
    const { field, support, owners, isRelative } = datum;
    const isCell = support === "cells";
    const addSquare = (owner: number, integral: number): number => {
      const square = integral && integral * datum.getWeight(owner);
      squares[isCell ? owner : mesh.facetCells[2 * owner]] += square;
      return square;
    };
    const samples = sampleRays(mesh, datum, rule, time);
    const filled = isRelative ? computeFilledRanges(mesh, owners, samples) : undefined;
    const meanSquares = filled ? computeModulusSquares(samples, filled) : samples.meanSquares;
    for (const owner of owners)
      addSquare(owner, meanSquares[owner] * (isCell ? mesh.cellMeasure(owner) : edgeLength(mesh, owner)));
    if (!shouldSearch) continue;
    findOutliers((isCell ? listTriangles : listSegments)(mesh, owners), {
      field,
      time,
      beamWidth: BEAM_WIDTH,
      computeExcess(owner, value) {
        const low = samples.lows[owner];
        const high = samples.highs[owner];
        const level = isRelative ? Math.log(Math.max(value, 0)) : value;
        // The margin covers the extrema of smooth data.
        const excess = Math.max(low - level, level - high) - (high - low + 1e-9 * Math.abs(high));
        if (!filled || !(excess > 0)) return Math.max(0, excess);
        const isFilledNearby = level >= filled.lows[owner] - 1 && level <= filled.highs[owner] + 1;
        return Math.min(computeContrast(excess), isFilledNearby ? 1 : Infinity);
      },
      onOutlier(owner, excess, measure) {
        hiddenSum += addSquare(owner, measure * excess ** 2);
      },
    });
  }
  return { squares, hiddenSum };
}

// What flows between the eight pieces of each cell, and the bubbles that make it balance (Zhou and Zou, (6)–(10)).
// src/space/control-volumes.ts lays out the rules. Their rows 2 and 3 hold the normal times the length of a line.
import { Doubles, Ints, none } from "../dense/arrays";
import { addScaled, dot } from "../dense/products";
import { releaseScratch, scratch, scratchMark, scratchZeros } from "../dense/scratch";
import { dot2, mul, sub } from "../dense/simd";
import { CONDUCTIVITY, REACTION, SOURCE } from "../forms/diffusion";
import { weighted } from "../forms/terms";
import { Rule } from "../quadrature/rule";
import { Batch } from "../table/batch";
import { scratchTable, tableOnRule } from "../table/scratch-table";
import { Status } from "../table/status";
import { Table } from "../table/table";
import { bubbleRates, eightBubbles, isStable, steadyBubbles } from "./bubbles";
import { BUBBLES, Frame, frameOf, mapPairs, NODES, serendipityShapes } from "./element";

const SEGMENTS = 12,
  /** Points on each segment, and on each of the three parts of an edge. */
  LINE_POINTS = 4;

/** Σ uₐ rowsₐ over the cell's nodes. */
function combined(table: Table, u: Doubles, rows: Doubles, length: i32): Doubles {
  const sum = scratchZeros(length);
  for (let a = 0; a < NODES; a++) addScaled(sum, u[table.nodes[a]], rows.from(a * length), length);
  return sum;
}

/** w J⁻¹ K J⁻ᵀ g for reference gradients g, so that a product with other such gradients integrates K ∇u · ∇v. */
function conducted(batch: Batch, table: Table, frame: Frame, isTensor: bool, gradients: Doubles): Doubles {
  const stride = table.stride,
    result = scratch(2 * stride);
  mapPairs(result, gradients, 1, stride, frame.ux, frame.vx, frame.uy, frame.vy);
  for (let q = 0; q < stride; q += 2) {
    const w = table.weights.pair(q),
      x = mul(w, result.pair(q)),
      y = mul(w, result.pair(stride + q));
    const k = batch.field(CONDUCTIVITY).pair(table, q);
    if (isTensor) {
      const skew = batch.field(CONDUCTIVITY + 1).pair(table, q);
      result.setPair(q, dot2(k, skew, x, y));
      result.setPair(stride + q, dot2(skew, batch.field(CONDUCTIVITY + 3).pair(table, q), x, y));
    } else {
      result.setPair(q, mul(k, x));
      result.setPair(stride + q, mul(k, y));
    }
  }
  mapPairs(result, result, 1, stride, frame.ux, frame.uy, frame.vx, frame.vy);
  return result;
}

/** The sum over some points of the product of two vectors, each as two rows. @inline */
function along(a: Doubles, b: Doubles, stride: i32, first: i32, count: i32): f64 {
  return dot(a.from(first), b.from(first), count) + dot(a.from(stride + first), b.from(stride + first), count);
}

/** ∫ K ∇u · n (χ − N) from inside each cell, as [cell][edge][start, end, midpoint]. `differences` holds χ − N. */
export function edgeMoments(
  batch: Batch,
  isTensor: bool,
  rule: Rule,
  differences: Doubles,
  u: Doubles,
  moments: Doubles,
): Status {
  const reference = serendipityShapes(tableOnRule(NODES, rule, 1)),
    stride = reference.stride,
    count = stride / 4;
  const fluxes = scratch(stride),
    mark = scratchMark();
  for (let i = 0; i < batch.count; i++) {
    const table = batch.table(i),
      gradient = combined(table, u, reference.gradients, 2 * stride);
    const conormal = conducted(batch, table, frameOf(batch, i), isTensor, rule.coordinate(2));
    for (let q = 0; q < stride; q += 2)
      fluxes.setPair(q, dot2(conormal.pair(q), conormal.pair(stride + q), gradient.pair(q), gradient.pair(stride + q)));
    for (let k = 0; k < 12; k++)
      moments[12 * table.cell + k] = dot(fluxes.from((k / 3) * count), differences.from((k % 3) * count), count);
    releaseScratch(mark);
  }
  return Status.Done;
}

/** The value of each bubble at the centre of the cell. */
function centreValues(): Doubles {
  const table = scratchTable(NODES + BUBBLES, 2),
    values = scratch(BUBBLES);
  table.points.fill(4, 0.5);
  serendipityShapes(table);
  for (let b = 0; b < BUBBLES; b++) values[b] = table.value(NODES + b)[0];
  return values;
}

/** From rows of `width` for the segments, what leaves each piece. `sides` has the piece behind and ahead of each segment. */
function netOutflows(fluxes: Doubles, sides: Ints, width: i32): Doubles {
  const outflows = scratchZeros(NODES * width);
  for (let s = 0; s < SEGMENTS; s++) {
    addScaled(outflows.from(sides[2 * s] * width), 1, fluxes.from(s * width), width);
    addScaled(outflows.from(sides[2 * s + 1] * width), -1, fluxes.from(s * width), width);
  }
  return outflows;
}

/** ∫ ρ ψ over each piece, for the first eight bubbles. */
function storageOf(reference: Table, indicators: Doubles, capacities: Doubles): Doubles {
  const stride = reference.stride,
    storage = scratch(NODES * NODES),
    stored = scratch(stride);
  for (let b = 0; b < NODES; b++) {
    for (let q = 0; q < stride; q += 2) stored.setPair(q, mul(capacities.pair(q), reference.value(NODES + b).pair(q)));
    for (let a = 0; a < NODES; a++) storage[a * NODES + b] = dot(indicators.from(a * stride), stored, stride);
  }
  return storage;
}

/**
 * Writes each cell's `fluxes` through its segments, and the `supplies` ∫ (f − c u − ρ u̇) of its pieces. The fields are
 * those of diffusion and then ρ. With `edgeTerms` the fluxes include bubbles, which go to `after`. In time, u and the
 * fluxes are those at τ into a step, which starts with the bubbles `before`.
 */
export function balanceCells(
  batch: Batch,
  isTensor: bool,
  rule: Rule,
  indicators: Doubles,
  sides: Ints,
  u: Doubles,
  rate: Doubles,
  edgeTerms: Doubles,
  before: Doubles,
  tau: f64,
  duration: f64,
  after: Doubles,
  allFluxes: Doubles,
  allSupplies: Doubles,
): Status {
  const reference = serendipityShapes(tableOnRule(NODES + BUBBLES, rule, 1)),
    stride = reference.stride;
  const areaPoints = stride - SEGMENTS * LINE_POINTS,
    centre = centreValues(),
    mark = scratchMark();
  for (let i = 0; i < batch.count; i++) {
    releaseScratch(mark);
    const table = batch.table(i),
      frame = frameOf(batch, i),
      cell = table.cell;
    const fluxes = allFluxes.from(SEGMENTS * cell),
      supplies = allSupplies.from(NODES * cell);
    const values = combined(table, u, reference.values, stride),
      gradient = combined(table, u, reference.gradients, 2 * stride);
    const rates = rate.exists ? combined(table, rate, reference.values, stride) : scratchZeros(stride);
    const supply = weighted(table, batch.field(SOURCE)),
      reactions = weighted(table, batch.field(REACTION));
    const capacities = weighted(table, batch.field(CONDUCTIVITY + (isTensor ? 4 : 1)));
    for (let q = 0; q < stride; q += 2)
      supply.setPair(
        q,
        sub(supply.pair(q), dot2(reactions.pair(q), capacities.pair(q), values.pair(q), rates.pair(q))),
      );
    for (let a = 0; a < NODES; a++) supplies[a] = dot(indicators.from(a * stride), supply, areaPoints);
    const conormal = conducted(batch, table, frame, isTensor, rule.coordinate(2));
    for (let s = 0; s < SEGMENTS; s++)
      fluxes[s] = -along(conormal, gradient, stride, areaPoints + s * LINE_POINTS, LINE_POINTS);
    if (!edgeTerms.exists) continue;

    // What each piece should send out is its supply, its Galerkin residual and its edges' terms.
    const defects = netOutflows(fluxes, sides, 1),
      flow = conducted(batch, table, frame, isTensor, gradient);
    for (let a = 0; a < NODES; a++) {
      const residual =
        along(flow, reference.gradient(a, 0), stride, 0, areaPoints) - dot(reference.value(a), supply, areaPoints);
      defects[a] = supplies[a] + residual + edgeTerms[NODES * cell + a] - defects[a];
    }
    const carried = scratch(SEGMENTS * BUBBLES),
      result = after.from(BUBBLES * cell);
    for (let s = 0; s < SEGMENTS; s++)
      for (let b = 0; b < BUBBLES; b++)
        carried[s * BUBBLES + b] = -along(
          conormal,
          reference.gradient(NODES + b, 0),
          stride,
          areaPoints + s * LINE_POINTS,
          LINE_POINTS,
        );
    const outflows = netOutflows(carried, sides, BUBBLES);
    let bubbles = eightBubbles(frame, outflows, centre, defects);
    const storage = bubbles.exists && rate.exists ? storageOf(reference, indicators, capacities) : none<Doubles>();
    if (storage.exists && isStable(storage, outflows)) {
      const start = before.from(BUBBLES * cell),
        growth = bubbleRates(storage, outflows, defects, start, tau);
      if (!growth.exists) return batch.fail(i, Status.Singular);
      bubbles.copy(start, BUBBLES);
      addScaled(bubbles, tau, growth, NODES);
      result.copy(start, BUBBLES);
      addScaled(result, duration, growth, NODES);
      for (let a = 0; a < NODES; a++) supplies[a] -= dot(storage.from(a * NODES), growth, NODES);
    } else {
      if (!bubbles.exists) bubbles = steadyBubbles(outflows, centre, defects, BUBBLES, 1e-13);
      if (!bubbles.exists) return batch.fail(i, Status.Singular);
      result.copy(bubbles, BUBBLES);
    }
    for (let s = 0; s < SEGMENTS; s++) fluxes[s] += dot(carried.from(s * BUBBLES), bubbles, BUBBLES);
  }
  return Status.Done;
}

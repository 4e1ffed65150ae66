/** What flows between the control volumes of a solution, and into them. */
import { PolytopalError } from "../../errors.ts";
import { field } from "../../expression/field.ts";
import type { Trace } from "../../space/basis.ts";
import {
  BUBBLES,
  type ControlVolumes,
  edgeShapes,
  PIECES,
  pieceRules,
  SEGMENT_SIDES,
  SEGMENTS,
} from "../../space/control-volumes.ts";
import { uploadRule } from "../../space/rules.ts";
import { sweep } from "../../space/sweep.ts";
import { fluxesKernels } from "../../wasm/generated/fluxes.ts";
import { volumesKernels } from "../../wasm/generated/volumes.ts";
import { Arena } from "../../wasm/heap.ts";
import { Assembler } from "../assembler.ts";
import { Constraints } from "../constraints.ts";
import { hasTensor } from "../flux-results.ts";
import type { Model } from "../model.ts";
import { findRobinFacets } from "../robin.ts";

/** A function without bubbles at a time. */
export interface Instant {
  readonly u: Float64Array;
  readonly time: number;
  /** For the state at τ into a step of some duration. */
  readonly step?: { readonly rate: Float64Array; readonly tau: number; readonly duration: number };
}

export interface VolumeFlows {
  /** [cell][segment] */
  readonly fluxes: Float64Array;
  /** Per node: ∫ (f − c u − ρ u̇) over its volume, and what conditions other than values bring in. */
  readonly supplies: Float64Array;
  readonly inflows: Float64Array;
}

const UNUSED = field("0", 0);

function volumesOf({ basis, problem }: Model): ControlVolumes {
  if (basis.volumes && problem.physics.type === "diffusion") return basis.volumes;
  throw new PolytopalError("unsupported", `control volumes balance diffusion, not ${problem.physics.type}`);
}

/** What the conditions let in, tested by a trace, as [facet][start, end, midpoint]. */
function facetInflows(assembler: Assembler, trace: Trace, { u, time }: Instant): Float64Array {
  const { model } = assembler,
    { mesh, space } = model.basis,
    inflows = new Float64Array(3 * mesh.facetCount);
  if (model.boundary.terms.length === 0) return inflows;
  {
    using arena = new Arena();
    const tested = new Assembler(arena, { ...model, basis: { ...model.basis, trace } });
    for (const term of model.boundary.terms) {
      const systems = arena.doubles(12 * term.facets.length);
      tested.sweep(term, time, [(batch) => fluxesKernels().exportSystems.job(batch, systems)]);
      term.facets.forEach((facet, i) => {
        const nodes = space.facetNodes(facet),
          system = systems.subarray(12 * i);
        for (let a = 0; a < 3; a++) {
          inflows[3 * facet + a] += system[9 + a];
          for (let b = 0; b < 3; b++) inflows[3 * facet + a] -= system[3 * a + b] * u[nodes[b]];
        }
      });
    }
  }
  return inflows;
}

/**
 * ∫ {K ∇u} · n (χ − N) around each cell, for each of its nodes. The flux is the mean of an edge's sides, the prescribed
 * one on the boundary, and the cell's own on `constrainedFacets`. `loads` is the same integral of the conditions.
 */
function edgeTerms(
  { model, cells: heapCells, arena }: Assembler,
  u: Float64Array,
  time: number,
  loads: Float64Array,
  constrainedFacets: readonly number[],
): Float64Array {
  const { cells, cellFacets, facets, facetCells, cellCount } = model.basis.mesh,
    rules = pieceRules(volumesOf(model).corner);
  const outline = uploadRule(arena, rules.outline),
    inside = uploadRule(arena, rules.innerOutline);
  const differences = arena.doublesOf(edgeShapes(rules).map((value, k) => rules.edgeTests[k] - value));
  const moments = arena.doubles(12 * cellCount),
    terms = arena.doubles(PIECES * cellCount);
  for (const material of model.equation.materials) {
    sweep({
      cells: heapCells.address,
      items: material.cells,
      purpose: "mass",
      tabulate: (batch) => volumesKernels().tabulatePoints.job(batch, inside),
      fields: material.stiffness.fields.map((each, k) => (k < 2 ? UNUSED : each)),
      time,
      stages: [
        (batch) => volumesKernels().edgeMoments.job(batch, hasTensor(material), outline, differences, u, moments),
      ],
    });
  }
  const placeOnFacet = (p: number, a: number): number => {
    const facet = cellFacets.items[p];
    return 3 * facet + (a < 2 && facets.items[2 * facet] !== cells.items[p] ? 1 - a : a);
  };
  const jumps = loads.map((load) => -load);
  for (let p = 0; p < 4 * cellCount; p++) for (let a = 0; a < 3; a++) jumps[placeOnFacet(p, a)] += moments[3 * p + a];
  for (const facet of constrainedFacets) jumps.fill(0, 3 * facet, 3 * facet + 3);
  for (let p = 0; p < 4 * cellCount; p++) {
    const k = p % 4,
      share = facetCells[2 * cellFacets.items[p] + 1] < 0 ? 1 : 0.5;
    [k, (k + 1) % 4, 4 + k].forEach(
      (node, a) => (terms[2 * (p - k) + node] += moments[3 * p + a] - share * jumps[placeOnFacet(p, a)]),
    );
  }
  return terms;
}

/** With `bubbles`, those of the step before, the flows are made to balance, and the bubbles are brought up to date. */
export function volumeFlows(model: Model, instant: Instant, bubbles?: Float64Array): VolumeFlows {
  const { corner, traces } = volumesOf(model),
    { mesh, space } = model.basis,
    { time, step } = instant,
    rules = pieceRules(corner);
  using arena = new Arena();
  const assembler = new Assembler(arena, model),
    u = arena.doublesOf(instant.u),
    rate = step ? arena.doublesOf(step.rate) : null;
  const entering = facetInflows(assembler, traces.finiteVolume, instant);
  const stiffFacets = [...findRobinFacets(model, instant.u, time)].flatMap(([facet, { isStiff }]) =>
    isStiff ? [facet] : [],
  );
  const terms = bubbles
    ? edgeTerms(
        assembler,
        u,
        time,
        facetInflows(assembler, traces.galerkin, instant).map((load, k) => entering[k] - load),
        [...stiffFacets, ...model.boundary.supports.flatMap(({ facets }) => [...facets])],
      )
    : null;
  const rule = uploadRule(arena, rules.pieces),
    tests = arena.doublesOf(rules.tests),
    sides = arena.intsOf(SEGMENT_SIDES);
  const before = arena.doublesOf(bubbles ?? []),
    after = arena.doubles(bubbles ? BUBBLES * mesh.cellCount : 0);
  const fluxes = arena.doubles(SEGMENTS * mesh.cellCount),
    pieceSupplies = arena.doubles(PIECES * mesh.cellCount);
  for (const material of model.equation.materials) {
    sweep({
      cells: assembler.cells.address,
      items: material.cells,
      purpose: "mass",
      tabulate: (batch) => volumesKernels().tabulatePoints.job(batch, rule),
      fields: [...material.stiffness.fields, step ? material.mass.fields[0] : UNUSED],
      time,
      stages: [
        (batch) =>
          volumesKernels().balanceCells.job(
            batch,
            hasTensor(material),
            rule,
            tests,
            sides,
            u,
            rate,
            terms,
            before,
            step?.tau ?? 0,
            step?.duration ?? 0,
            after,
            fluxes,
            pieceSupplies,
          ),
      ],
    });
  }
  bubbles?.set(after);
  const supplies = new Float64Array(space.sharedCount),
    inflows = new Float64Array(space.sharedCount);
  pieceSupplies.forEach((supply, p) => (supplies[nodeOfPiece(model, p >> 3, p & 7)] += supply));
  for (const facet of new Set(model.boundary.terms.flatMap(({ facets }) => [...facets])))
    Array.from(space.facetNodes(facet)).forEach((node, a) => (inflows[node] += entering[3 * facet + a]));
  assembler.addPointLoads(inflows, 1, time);
  if (stiffFacets.length > 0) {
    // coefficient · (ambient − u) cancels there, so the inflow is what closes the balance, as at a support.
    const outflows = computeNetOutflows(space.sharedCount, segmentNodes(model), fluxes);
    for (const node of stiffFacets.flatMap((facet) => Array.from(space.facetNodes(facet))))
      inflows[node] = outflows[node] - supplies[node];
  }
  return { fluxes: fluxes.slice(), supplies, inflows };
}

export function nodeOfPiece(
  {
    basis: {
      space: { cellNodes },
    },
  }: Model,
  cell: number,
  piece: number,
): number {
  return cellNodes.items[cellNodes.offsets[cell] + piece];
}

/** The node behind and the node ahead of each segment. */
export function segmentNodes(model: Model): Int32Array {
  const width = 2 * SEGMENTS;
  return Int32Array.from({ length: width * model.basis.mesh.cellCount }, (_, k) =>
    nodeOfPiece(model, Math.floor(k / width), SEGMENT_SIDES[k % width]),
  );
}

/** Returns the net outflow of each of `count` volumes, where each flux runs from the first of a pair to the second. */
export function computeNetOutflows(count: number, pairs: Int32Array, fluxes: Float64Array): Float64Array {
  const outflows = new Float64Array(count);
  pairs.forEach((volume, k) => {
    outflows[volume] += k % 2 ? -fluxes[k >> 1] : fluxes[k >> 1];
  });
  return outflows;
}

/** The local conservation errors: outflow less supply. A supported volume has none, since its support makes up the rest. */
export function volumeImbalances(model: Model, { fluxes, supplies, inflows }: VolumeFlows): Float64Array {
  const { isFixed } = new Constraints(model);
  const outflows = computeNetOutflows(supplies.length, segmentNodes(model), fluxes);
  return outflows.map((outflow, node) => (isFixed[node] ? 0 : outflow - supplies[node] - inflows[node]));
}

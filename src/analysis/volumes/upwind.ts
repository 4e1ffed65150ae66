/** Explicit upwind steps of φ V Ṡ + Σ F f(S upstream) = 0 on a network of volumes. */
import { formatPoint, PolytopalError } from "../../errors.ts";
import { evaluateFields, type Field, FieldEvaluator, variesInTime } from "../../expression/field.ts";
import { pick } from "../../geometry/points.ts";
import { indicesWhere } from "../../lists.ts";
import { type HeapMatrix, SparseMatrix, uploadMatrix } from "../../sparse/matrix.ts";
import { sparseKernels } from "../../wasm/generated/sparse.ts";
import type { Arena } from "../../wasm/heap.ts";
import type { FluxNetwork } from "./network.ts";

/** A source or an opening below this share of the largest flux is round-off. */
const ROUND_OFF = 1e-13;
const SLOPE_SAMPLES = 4096;

/** f at some saturations. Its variable takes the place of x. */
const fractionsAt = (fractionalFlow: Field, saturations: Float64Array): Float64Array =>
  evaluateFields([fractionalFlow], saturations, 1);

/** The largest f′ on [0, 1]. Taking the upstream value is right only if f never falls. */
function steepestSlope(fractionalFlow: Field): number {
  const values = fractionsAt(
    fractionalFlow,
    Float64Array.from({ length: SLOPE_SAMPLES + 1 }, (_, k) => k / SLOPE_SAMPLES),
  );
  const rises = values.subarray(1).map((value, k) => value - values[k]),
    steepest = Math.max(...rises);
  const falling = rises.findIndex((rise) => rise < -1e-9 * Math.abs(steepest));
  if (falling < 0) return steepest * SLOPE_SAMPLES;
  throw new PolytopalError(
    "invalid-input",
    `${fractionalFlow.place} falls at S = ${(falling / SLOPE_SAMPLES).toFixed(3)}, and must not between 0 and 1`,
  );
}

export class Upwind {
  readonly saturation: Float64Array;
  /** The volumes of the transported phase that have come in and gone out. */
  injected = 0;
  produced = 0;
  /** The longest step that keeps saturations within their bounds, and where it is set. */
  readonly limit: { readonly step: number; readonly place: string };

  /** Takes f(S) to what each volume loses. */
  private readonly matrix: HeapMatrix;
  /** Per volume: the flux that leaves the domain. */
  private readonly drains: Float64Array;
  private readonly inlets: FluxNetwork["openings"];
  private inletFractions?: Float64Array;
  private readonly evaluator: FieldEvaluator;
  private readonly rows: Float64Array;
  private readonly fractions: Float64Array;
  private readonly losses: Float64Array;
  private readonly network: FluxNetwork;
  private readonly pores: Float64Array;
  private readonly fractionalFlow: Field;
  private readonly inflow: Field;

  constructor(
    arena: Arena,
    network: FluxNetwork,
    pores: Float64Array,
    initial: Float64Array,
    fractionalFlow: Field,
    inflow: Field,
  ) {
    this.network = network;
    this.pores = pores;
    this.fractionalFlow = fractionalFlow;
    this.inflow = inflow;
    const {
        pairs,
        fluxes,
        supplies,
        openings,
        positions,
        mesh: { dimension },
      } = network,
      count = pores.length;
    const volumes = Int32Array.from([...openings.volumes, ...supplies.keys()]),
      entering = Float64Array.from([...openings.fluxes.map((flux) => -flux), ...supplies]);
    const least = ROUND_OFF * [...fluxes, ...entering].reduce((most, flux) => Math.max(most, Math.abs(flux)), 0);
    const inlets = indicesWhere(volumes.length, (k) => entering[k] > least);
    this.inlets = {
      volumes: inlets.map((k) => volumes[k]),
      positions: pick(Float64Array.from([...openings.positions, ...positions]), dimension, inlets),
      fluxes: pick(entering, 1, inlets),
    };
    this.drains = new Float64Array(count);
    entering.forEach((flux, k) => (this.drains[volumes[k]] -= flux < -least ? flux : 0));
    const outflows = this.drains.slice(),
      upstream = Int32Array.from(fluxes, (flux, k) => pairs[2 * k + Number(flux < 0)]);
    upstream.forEach((volume, k) => (outflows[volume] += Math.abs(fluxes[k])));
    this.matrix = uploadMatrix(
      arena,
      SparseMatrix.fromTriplets({
        rows: count,
        rowIndices: [...pores.keys(), ...upstream.map((volume, k) => pairs[2 * k] + pairs[2 * k + 1] - volume)],
        columnIndices: [...pores.keys(), ...upstream],
        values: [...outflows, ...fluxes.map((flux) => -Math.abs(flux))],
      }),
    );
    const rates = outflows.map((outflow, volume) => (outflow > 0 ? outflow / pores[volume] : 0));
    const worst = rates.reduce((best, rate, volume) => (rate > rates[best] ? volume : best), 0);
    this.limit = {
      step: 1 / (rates[worst] * steepestSlope(fractionalFlow)),
      place: formatPoint(pick(positions, dimension, [worst])),
    };
    this.evaluator = new FieldEvaluator(arena, fractionalFlow);
    this.rows = arena.doubles(3 * count);
    this.saturation = this.rows.subarray(0, count);
    this.saturation.set(initial);
    this.fractions = arena.doubles(count);
    this.losses = arena.doubles(count);
  }

  advance(time: number, duration: number): void {
    const { saturation, rows, fractions, losses, pores, drains, inlets, inflow } = this,
      count = saturation.length;
    if (!this.inletFractions || variesInTime(inflow))
      this.inletFractions = fractionsAt(
        this.fractionalFlow,
        evaluateFields([inflow], inlets.positions, this.network.mesh.dimension, time + duration / 2),
      );
    this.evaluator.evaluate({ rows, count }, 0, fractions);
    sparseKernels().multiply(this.matrix.address, fractions, losses);
    this.inletFractions.forEach((fraction, k) => {
      losses[inlets.volumes[k]] -= inlets.fluxes[k] * fraction;
      this.injected += duration * inlets.fluxes[k] * fraction;
    });
    let produced = 0;
    for (let i = 0; i < count; i++) {
      produced += drains[i] * fractions[i];
      // Within the limit, only round-off could leave [0, 1], where f need not be defined.
      if (pores[i] > 0) saturation[i] = Math.min(1, Math.max(0, saturation[i] - (duration * losses[i]) / pores[i]));
    }
    this.produced += duration * produced;
  }
}

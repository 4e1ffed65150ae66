/** Darcy flow, and the saturation that it carries. */
import { refusal } from "../../elements/choose.ts";
import { dpg } from "../../elements/dpg/dpg.ts";
import { directMixed } from "../../elements/mixed/direct-mixed.ts";
import { PolytopalError } from "../../errors.ts";
import { type Coefficient, evaluateFields, field, FINITE, POSITIVE, type Range } from "../../expression/field.ts";
import { parseExpression } from "../../expression/parse.ts";
import { pick, type Points } from "../../geometry/points.ts";
import { sequence } from "../../lists.ts";
import type { Dataset } from "../../mesh/dataset.ts";
import { locatePoints } from "../../mesh/locate.ts";
import {
  callback,
  checked,
  coefficient,
  either,
  integer,
  optional,
  positive,
  type Shape,
  text,
} from "../../options.ts";
import { Arena } from "../../wasm/heap.ts";
import { type Problem, problemShape } from "../model.ts";
import type { Solution } from "../solution.ts";
import { solve } from "../static.ts";
import { type FluxNetwork, fluxNetwork } from "./network.ts";
import { Upwind } from "./upwind.ts";

/** The state after a step. It may be kept. */
export interface TransportState {
  /** The number of steps taken, and of all steps. */
  readonly step: number;
  readonly steps: number;
  readonly time: number;
  /** The steps' length as a share of the longest stable one. */
  readonly courant: number;
  readonly pressure: Solution;
  readonly network: FluxNetwork;
  /** An entry for each volume of the network. */
  readonly saturation: Float64Array;
  /** Volumes of the transported phase: in the pores now, and in and out since t = 0. */
  readonly stored: number;
  readonly injected: number;
  readonly produced: number;
  /** The saturation at points. */
  evaluate(points: Points): Float64Array;
  /** The saturation, pressure and flux on the network's mesh. */
  dataset(): Dataset;
}

export interface TransportOptions {
  /** The last time. The first is 0. */
  readonly end: number;
  /** Too few to be stable are refused. By default, as many as give a Courant number of 0.9. */
  readonly steps?: number;
  /** The saturation at t = 0. Default 0. */
  readonly initial?: Coefficient;
  /** The saturation of what enters, through the boundary or from a source. Default 1. */
  readonly inflow?: Coefficient;
  /** f: an expression in `S`, or a function, that does not fall between 0 and 1. Default `"S"`. */
  readonly fractionalFlow?: string | ((saturation: number) => number);
  /** φ. Default 1. */
  readonly porosity?: Coefficient;
  /** Called for the initial state and after each step. */
  readonly onStep?: (state: TransportState) => void;
}

/** What a problem file can say. */
export const transportShape: Shape<Omit<TransportOptions, "onStep">> = {
  end: positive,
  steps: optional(integer(1, 10_000_000)),
  initial: optional(coefficient),
  inflow: optional(coefficient),
  fractionalFlow: optional(either("an expression in S, or a function", text, callback)),
  porosity: optional(coefficient),
};
const shape: Shape<Problem & TransportOptions> = { ...problemShape, ...transportShape, onStep: optional(callback) };

const SATURATION: Range = { low: -Number.MIN_VALUE, high: 1 + Number.EPSILON, expected: "from 0 to 1" };
const COURANT = 0.9,
  MOST_DEFAULT_STEPS = 1e7;

function darcyFlow({ element: given, ...rest }: Problem): Solution {
  const { mesh, physics } = rest,
    element = given ?? (mesh.dimension === 2 && refusal(directMixed(), mesh) ? dpg() : directMixed());
  if (physics.type !== "diffusion")
    throw new PolytopalError("unsupported", `transport follows the flow of diffusion, not ${physics.type}`);
  const pressure = solve({ ...rest, element });
  if (pressure.model.basis.volumes?.method === "galerkin")
    throw new PolytopalError(
      "unsupported",
      "transport needs fluxes that balance, which the method galerkin lacks; use postProcessed or finiteVolume",
    );
  return pressure;
}

function countSteps(end: number, given: number | undefined, { step, place }: Upwind["limit"]): number {
  const least = Math.ceil((end / step) * (1 - 1e-9)),
    steps = given ?? Math.max(1, Math.ceil(end / (COURANT * step)));
  const cause = `the volume at ${place} limits a step to ${Number(step.toPrecision(4))} (the CFL condition)`;
  if (steps < least)
    throw new PolytopalError(
      "invalid-input",
      `steps is ${steps}, but ${cause}; use at least ${least}, or leave steps out`,
    );
  if (given === undefined && steps > MOST_DEFAULT_STEPS)
    throw new PolytopalError(
      "too-large",
      `end needs ${steps} steps, since ${cause}; check the units, or give steps to go ahead`,
    );
  return steps;
}

/** The pressure's fields at the centres of the network's cells. */
function pressureData(pressure: Solution, { mesh }: FluxNetwork): Dataset["cellData"] {
  const centres = new Float64Array(mesh.cellCount * mesh.dimension),
    pieces = mesh.cellCount / pressure.mesh.cellCount;
  for (let cell = 0; cell < mesh.cellCount; cell++) centres.set(mesh.cellCentre(cell), cell * mesh.dimension);
  const { u, flux } = pressure.sample(
    sequence(mesh.cellCount).map((cell) => cell / pieces),
    centres,
  );
  return new Map([...mesh.cellData, ["pressure", u], ["flux", flux]]);
}

/** Solves the diffusion problem for a pressure, and then φ ∂S/∂t + ∇ · (v f(S)) = 0 with v = −K ∇p. Returns the last state. */
export function solveTransport(problem: Problem & TransportOptions): TransportState {
  const {
    end,
    steps: given,
    initial = 0,
    inflow = 1,
    fractionalFlow = "S",
    porosity = 1,
    onStep,
    ...darcy
  } = checked("", shape, problem);
  const law = field(
    "fractionalFlow",
    typeof fractionalFlow === "string" ? parseExpression("fractionalFlow", fractionalFlow, ["S"]) : fractionalFlow,
    FINITE,
  );
  const fields = [field("porosity", porosity, POSITIVE), field("initial", initial, SATURATION)],
    entering = field("inflow", inflow, SATURATION);
  const pressure = darcyFlow(darcy),
    network = fluxNetwork(pressure),
    { mesh, owners, positions, measures } = network;
  const [porosities, start] = fields.map((each) => evaluateFields([each], positions, mesh.dimension));
  const pores = measures.map((measure, volume) => measure * porosities[volume]);
  let flowData: Dataset["cellData"] | undefined;
  using arena = new Arena();
  const upwind = new Upwind(arena, network, pores, start, law, entering),
    steps = countSteps(end, given, upwind.limit);
  const stateAt = (step: number): TransportState => {
    const saturation = upwind.saturation.slice(),
      { injected, produced } = upwind;
    return {
      step,
      steps,
      time: end * (step / steps),
      courant: end / steps / upwind.limit.step,
      pressure,
      network,
      saturation,
      stored: saturation.reduce((sum, value, volume) => sum + value * pores[volume], 0),
      injected,
      produced,
      evaluate: (points) =>
        Float64Array.from(locatePoints("points", mesh, points)[0], (cell) => saturation[owners[cell]]),
      dataset: () => ({
        mesh,
        pointData: new Map(),
        cellData: new Map([
          ...(flowData ??= pressureData(pressure, network)),
          ["saturation", { components: 1, values: pick(saturation, 1, owners) }],
        ]),
        pictured: "saturation",
      }),
    };
  };
  onStep?.(stateAt(0));
  for (let step = 1; step <= steps; step++) {
    upwind.advance(end * ((step - 1) / steps), end / steps);
    onStep?.(stateAt(step));
    darcy.onProgress?.({ phase: "steps", fraction: step / steps });
  }
  return stateAt(steps);
}

/** The figures of a run, as `--json` prints them. */
import type { AdaptiveResult } from "../analysis/adaptive/solve.ts";
import type { CrackResult } from "../analysis/fracture/integrals.ts";
import type { ErrorNorms } from "../analysis/norms.ts";
import type { LoadStep, Solution } from "../analysis/solution.ts";
import type { TransportState } from "../analysis/volumes/transport.ts";
import { flatten, type Points } from "../geometry/points.ts";
import type { DataArray, Mesh } from "../mesh/mesh.ts";
import type { SolverReport } from "../sparse/system.ts";

export interface MeshSummary {
  readonly dimension: number;
  readonly vertices: number;
  readonly cells: number;
  readonly measure: number;
  /** Of boundaries and regions. */
  readonly tags: readonly string[];
}

/** A point, the value there, and `gradient` or `stress` and the like. Scalars are numbers. */
export interface Probe {
  readonly point: readonly number[];
  readonly value: number | readonly number[];
  readonly [quantity: string]: number | readonly number[];
}

/** The total of one condition with a value or `robin`. */
export interface Reaction {
  /** The condition's place in the list. */
  readonly boundary: number;
  readonly on?: string | readonly string[];
  readonly value: number | readonly number[];
}

export interface Summary {
  readonly mesh: MeshSummary;
  readonly element: { readonly type: string; readonly order: number };
  /** `assumptions` are those that the results depend on, such as plane stress. */
  readonly physics: { readonly type: string; readonly assumptions: readonly string[] };
  readonly unknowns: number;
  readonly probes: readonly Probe[];
  readonly reactions: readonly Reaction[];
  readonly errors?: ErrorNorms;
  /** With `modes`; frequencies are for solids and plates. */
  readonly eigenvalues?: readonly number[];
  readonly frequencies?: readonly number[];
  readonly adaptive?: Pick<AdaptiveResult, "stoppedBy" | "history">;
  /** For nonlinear solids: the load–displacement curve. */
  readonly loadSteps?: readonly LoadStep[];
  readonly transient?: { readonly end: number; readonly steps: number; readonly factorizations: number };
  readonly transport?: { readonly end: number } & Pick<
    TransportState,
    "steps" | "courant" | "stored" | "injected" | "produced"
  >;
  readonly cracks?: readonly CrackResult[];
  readonly warnings: readonly string[];
  readonly solver: SolverReport;
  readonly seconds: {
    readonly mesh: number;
    readonly assemble: number;
    readonly solve: number;
    readonly total: number;
  };
}

export function summariseMesh({ dimension, vertexCount, cellCount, measure, tags }: Mesh): MeshSummary {
  return { dimension, vertices: vertexCount, cells: cellCount, measure, tags };
}

function entryOf({ components, values }: DataArray, i: number): number | number[] {
  return components === 1 ? values[i] : Array.from(values.subarray(i * components, (i + 1) * components));
}

export function summariseProbes(solution: Solution, probes: Points): Probe[] {
  if (probes.length === 0) return [];
  const [cells, points] = solution.locate(probes, "probes"),
    given = flatten("probes", probes, solution.mesh.dimension),
    all = solution.sample(cells, points),
    { name, probed } = solution.model.equation;
  return Array.from(cells, (_, i) => ({
    point: entryOf({ components: solution.mesh.dimension, values: given }, i) as number[],
    value: entryOf(all[name], i),
    ...Object.fromEntries(probed.map((quantity) => [quantity, entryOf(all[quantity], i)])),
  }));
}

export function summariseReactions(solution: Solution): Reaction[] {
  const { boundary, problem } = solution.model;
  return (problem.boundary ?? []).flatMap(({ on, robin }, index) => {
    if (!robin && !boundary.supports.some((support) => support.index === index)) return [];
    const values = solution.sumReactions(({ conditionIndex }) => conditionIndex === index);
    return [{ boundary: index, on, value: entryOf({ components: solution.components, values }, 0) }];
  });
}

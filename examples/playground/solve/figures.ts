import type { WorkerRun } from "polytopal/worker";
import { bar, byId, digits, make } from "../dom.ts";

type Row = readonly [label: string, text: string];

const numbers = (value: number | readonly number[], count = 6): string =>
  typeof value === "number"
    ? digits(value, count)
    : `(${value.map((each) => digits(each, Math.min(count, 4))).join(", ")})`;

function rowsOf({ summary, warnings }: WorkerRun): Row[] {
  const {
    mesh,
    physics,
    element,
    unknowns,
    solver,
    errors,
    probes,
    reactions,
    cracks = [],
    eigenvalues = [],
  } = summary;
  return [
    ["Mesh", `${mesh.cells.toLocaleString("en")} cells, ${unknowns.toLocaleString("en")} unknowns`],
    ["Physics", [physics.type, ...physics.assumptions].join(", ")],
    ["Element", `${element.type} of order ${element.order}`],
    ["Solver", `${solver.type}, residual ${digits(solver.residual, 2)}`],
    ...(errors
      ? [["Relative error", `L2 ${digits(errors.relativeL2, 3)}, H1 ${digits(errors.relativeH1, 3)}`] as const]
      : []),
    ...probes.map(({ point, value }): Row => [`Value at ${numbers(point)}`, numbers(value)]),
    ...reactions.map(({ on, boundary, value }): Row => [
      `Reaction, ${[on ?? `condition ${boundary + 1}`].flat().join(", ")}`,
      numbers(value),
    ]),
    ...cracks.map(({ tip, j, kI }): Row => [
      `Crack at ${numbers(tip)}`,
      `J ${digits(j)}${kI === undefined ? "" : `, K_I ${digits(kI)}`}`,
    ]),
    ...(eigenvalues.length > 0
      ? [["Eigenvalues", eigenvalues.map((value) => digits(value, 6)).join(", ")] as const]
      : []),
    ...warnings.map((warning): Row => ["Warning", warning]),
  ];
}

/** Without a run, clears them. */
export function showFigures(run?: WorkerRun): void {
  const { total = 1, ...phases } = run?.summary.seconds ?? {};
  byId("figures").replaceChildren(
    ...(run ? rowsOf(run) : []).flatMap(([label, text]) => [make("dt", {}, label), make("dd", {}, text)]),
  );
  byId("timings").replaceChildren(
    ...Object.entries<number>(phases).flatMap(([phase, seconds]) => [
      make("span", {}, phase),
      bar(seconds / total),
      make("span", {}, `${Math.round(1000 * seconds)} ms`),
    ]),
  );
}

/** A summary as labelled lines, for people. */
import type { LoadStep } from "../analysis/solution.ts";
import { formatPoint } from "../errors.ts";
import type { MeshSummary, Summary } from "./summary.ts";

export type Line = readonly [label: string, text: string];

export function figures(value: number | readonly number[], digits = 6): string {
  if (typeof value !== "number") return `(${value.map((each) => figures(each, digits)).join(", ")})`;
  const rounded = Number(value.toPrecision(digits));
  return rounded !== 0 && (Math.abs(rounded) >= 1e6 || Math.abs(rounded) < 1e-3)
    ? rounded.toExponential()
    : String(rounded);
}

export function describeMesh({ dimension, cells, vertices, measure }: MeshSummary): string {
  return `${cells} cells, ${vertices} vertices, ${dimension === 2 ? "area" : "volume"} ${figures(measure)}`;
}

/** The most steps that get a line each. */
const STEP_LINES = 20;

/** Each step's line shows the condition that does the most work. */
function stepLines(steps: readonly LoadStep[]): Line[] {
  const work = (k: number): number =>
    steps.reduce(
      (sum, { boundaries }) =>
        sum + Math.abs(boundaries[k].force.reduce((dot, force, c) => dot + force * boundaries[k].displacement[c], 0)),
      0,
    );
  const works = steps[0].boundaries.map((_, k) => work(k)),
    most = Math.max(0, ...works),
    stride = Math.ceil(steps.length / STEP_LINES);
  const isTurn = (k: number): boolean =>
    k + 1 === steps.length || (steps[k + 1].t - steps[k].t) * (steps[k].t - (steps[k - 1]?.t ?? 0)) < 0;
  return steps.flatMap(({ t, residuals, maxDisplacement, boundaries }, k): Line[] => {
    if ((k + 1) % stride !== 0 && !isTurn(k)) return [];
    const shown = most > 0 ? boundaries[works.indexOf(most)] : undefined;
    const response = shown
      ? `${[shown.on ?? `boundary[${shown.boundary}]`].flat().join(", ")}: displacement ${figures(shown.displacement, 4)}, force ${figures(shown.force, 4)}`
      : `largest displacement ${figures(maxDisplacement, 4)}`;
    return [["load", `t ${figures(t)}, ${residuals.length} iterations, ${response}`]];
  });
}

export function reportLines(summary: Summary): Line[] {
  const { element, physics, solver, errors, seconds } = summary;
  const lines: Line[] = [
    ["mesh", describeMesh(summary.mesh)],
    ["physics", [physics.type, ...physics.assumptions].join(", ")],
    ["element", `${element.type} of order ${element.order}, ${summary.unknowns} unknowns`],
    [
      "solver",
      `${solver.type}${solver.iterations > 0 ? `, ${solver.iterations} iterations` : ""}, residual ${figures(solver.residual, 2)}`,
    ],
  ];
  if (summary.loadSteps) lines.push(...stepLines(summary.loadSteps));
  for (const { point, ...quantities } of summary.probes) {
    lines.push([
      "probe",
      `${formatPoint(point)}: ${Object.entries(quantities)
        .map(([name, value]) => `${name} ${figures(value)}`)
        .join(", ")}`,
    ]);
  }
  for (const { boundary, on, value } of summary.reactions)
    lines.push(["reaction", `${[on ?? `boundary[${boundary}]`].flat().join(", ")}: ${figures(value)}`]);
  if (errors)
    lines.push([
      "error",
      `L2 ${figures(errors.l2, 4)} (relative ${figures(errors.relativeL2, 4)}), H1 ${figures(errors.h1, 4)} (relative ${figures(errors.relativeH1, 4)})`,
    ]);
  if (errors?.flux !== undefined && errors.relativeFlux !== undefined)
    lines.push(["error", `flux ${figures(errors.flux, 4)} (relative ${figures(errors.relativeFlux, 4)})`]);
  if (summary.transient)
    lines.push(["transient", `${summary.transient.steps} steps to t = ${figures(summary.transient.end)}`]);
  if (summary.transport) {
    const { steps, end, courant, stored, injected, produced } = summary.transport;
    lines.push(
      ["transport", `${steps} steps to t = ${figures(end)}, Courant number ${figures(courant, 3)}`],
      ["volume", `stored ${figures(stored)}, injected ${figures(injected)}, produced ${figures(produced)}`],
    );
  }
  if (summary.adaptive) {
    const { history, stoppedBy } = summary.adaptive;
    lines.push([
      "adaptive",
      `${history.length} meshes, estimated relative error ${figures(history[history.length - 1].relativeEstimate, 3)}, stopped by ${stoppedBy}`,
    ]);
  }
  for (const { tip, j, kI, kII = 0 } of summary.cracks ?? []) {
    lines.push([
      "crack",
      `${formatPoint(tip)}: J ${figures(j)}${kI === undefined ? "" : `, K_I ${figures(kI)}, K_II ${figures(kII)}`}`,
    ]);
  }
  summary.eigenvalues?.forEach((value, k) => {
    lines.push([
      `mode ${k + 1}`,
      `eigenvalue ${figures(value)}${summary.frequencies ? `, frequency ${figures(summary.frequencies[k])}` : ""}`,
    ]);
  });
  lines.push([
    "seconds",
    Object.entries(seconds)
      .map(([phase, time]) => `${phase} ${time.toFixed(2)}`)
      .join(", "),
  ]);
  return lines;
}

/** The form that edits a problem. */
import { parseProblem, type ProblemFile } from "polytopal";
import { byId, make, setChoices, showError } from "../dom.ts";
import { ORDERS } from "../elements.ts";
import { isObject, layOut, type Path, refined, withValue } from "./problem.ts";

const AUTOMATIC = "automatic",
  DEFAULT = "default";
/** Keys that say what or where, and are changed in the problem file alone. */
const STRUCTURE = ["type", "on", "at", "where", "plane"];
const MOST_INPUTS = 40;

const element = byId<HTMLSelectElement>("element"),
  order = byId<HTMLSelectElement>("order"),
  fineness = byId<HTMLInputElement>("fineness");
const source = byId<HTMLTextAreaElement>("source"),
  settings = byId("settings");

const spaced = (name: string): string => name.replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);

/** The numbers and expressions within a value. */
function leavesOf(value: unknown, path: Path): [Path, string][] {
  if (typeof value === "number" || typeof value === "string") return [[path, String(value)]];
  if (Array.isArray(value)) return value.flatMap((item, k) => leavesOf(item, [...path, k]));
  return isObject(value)
    ? Object.entries(value).flatMap(([key, item]) => (STRUCTURE.includes(key) ? [] : leavesOf(item, [...path, key])))
    : [];
}

/** Each group's heading, its path, and its value. */
function groupsOf({ physics, boundary, analysis, exact }: ProblemFile): [string, Path, unknown][] {
  const callGroup = (key: string, call: unknown): [string, Path, unknown][] =>
    isObject(call) ? [[`${key}: ${spaced(String(call.type))}`, [key], call]] : [];
  const conditions = (Array.isArray(boundary) ? boundary : []).flatMap(
    (condition: unknown, k): [string, Path, unknown][] => {
      const word = isObject(condition) && ["on", "where", "at"].find((key) => key in condition);
      return word ? [[`${word} ${[condition[word]].flat().join(", ")}`, ["boundary", k], condition]] : [];
    },
  );
  return [
    ...callGroup("physics", physics),
    ...conditions,
    ...callGroup("analysis", analysis),
    ["exact solution", [], { exact }],
  ];
}

export class Controls {
  problem: ProblemFile = {};
  /** The mesh at the slider's middle. */
  private baseMesh: unknown;
  private lastEdited: HTMLElement = source;
  private readonly onEdit: () => void;

  constructor(onEdit: () => void) {
    this.onEdit = onEdit;
    element.onchange = () => {
      const orders = (ORDERS.get(element.value) ?? []).map(String);
      setChoices(order, [DEFAULT, ...orders], order.value);
      this.edit(
        element,
        ["element"],
        element.value === AUTOMATIC ? undefined : { type: element.value, order: this.order },
      );
    };
    order.onchange = () => {
      const { element: call } = this.problem;
      this.edit(order, ["element"], { ...(isObject(call) ? call : { type: call }), order: this.order });
    };
    fineness.onchange = () => this.edit(fineness, ["mesh"], refined(this.baseMesh, 2 ** fineness.valueAsNumber));
    source.onchange = () => {
      try {
        this.load(parseProblem(source.value, "line"), source, source.value);
        onEdit();
      } catch (error) {
        showError(source, error);
      }
    };
  }

  /** `origin` is blamed for errors that no control is named in. */
  load(problem: ProblemFile, origin: HTMLElement = source, text = layOut(problem)): void {
    const call = isObject(problem.element) ? problem.element : { type: problem.element };
    [this.problem, this.baseMesh, this.lastEdited, source.value] = [problem, problem.mesh, origin, text];
    setChoices(element, [AUTOMATIC, ...ORDERS.keys()], String(call.type));
    setChoices(order, [DEFAULT, ...(ORDERS.get(element.value) ?? []).map(String)], String(call.order));
    [fineness.value, fineness.disabled] = ["0", !refined(problem.mesh, 1)];
    settings.replaceChildren();
    for (const [heading, start, value] of groupsOf(problem)) {
      const rows = leavesOf(value, start)
        .slice(0, MOST_INPUTS)
        .map(([path, text]) => this.row(path, path.slice(start.length), text));
      if (rows.length > 0) settings.append(make("h3", {}, heading), ...rows);
    }
  }

  /** Shows an error beside the input that its message begins with, or else beside the last one that was changed. */
  blame(error: Error): void {
    const [place] = error.message
      .replace(/^(diffusion|elasticity|plate|neoHookean|plasticity)\./, "physics.")
      .split(/[:\s]/);
    const named = [...settings.querySelectorAll("input")].find(
      ({ name }) => name === place || name === `physics.${place}`,
    );
    showError(named ?? this.lastEdited, error);
  }

  private get order(): number | undefined {
    return order.value === DEFAULT ? undefined : Number(order.value);
  }

  private row(path: Path, label: Path, value: string): HTMLElement {
    const name = path.map((key, k) => (typeof key === "number" ? `[${key}]` : k > 0 ? `.${key}` : key)).join(""),
      id = `setting-${name.replace(/\s/g, "_")}`;
    const input = make("input", {
      type: "text",
      id,
      name,
      value,
      spellcheck: false,
      autocomplete: "off",
      autocapitalize: "off",
    });
    input.onchange = () =>
      this.edit(
        input,
        path,
        input.value.trim() !== "" && Number.isFinite(Number(input.value)) ? Number(input.value) : input.value,
      );
    const words = label.flatMap((key) =>
      key === "regions" ? [] : typeof key === "number" ? ("xyz"[key] ?? key) : key,
    );
    return make("div", { className: "row" }, make("label", { htmlFor: id }, spaced(words.join(" "))), input);
  }

  private edit(control: HTMLElement, path: Path, value: unknown): void {
    this.problem = withValue(this.problem, path, value);
    this.lastEdited = control;
    source.value = layOut(this.problem);
    this.onEdit();
  }
}

/** Picks a problem, solves it in a worker, and keeps it in the address. */
import { parseProblem, type ProblemFile, type Progress } from "polytopal";
import { solveInWorker } from "polytopal/worker";
import { byId, clearErrors, digits, make, showError } from "../dom.ts";
import { Controls } from "./controls.ts";
import { showChart, showConvergence } from "./convergence.ts";
import { showFigures } from "./figures.ts";
import { onFiles, type Opened, openFiles } from "./files.ts";
import type { Example, Look } from "./examples/example.ts";
import { GALLERY } from "./gallery.ts";
import { markStale, showResult } from "./stage.ts";

const view = byId("solve-view"),
  status = byId("status"),
  progress = byId<HTMLProgressElement>("progress"),
  stop = byId("stop"),
  open = byId<HTMLInputElement>("open");
const examples = Object.values(GALLERY).flat(),
  buttons = new Map<Example, HTMLElement>();

let files: Opened["files"] = {},
  running = new AbortController();
/** For the next result, if the problem is a new one. */
let look: Look | undefined;

const controls = new Controls(() => {
  remember({ problem: JSON.stringify(controls.problem) });
  void solve();
});

function remember(entries: Record<string, string>): void {
  history.replaceState(null, "", `#${new URLSearchParams(entries)}`);
  byId("shared").textContent = "";
}

function report(message: string, fraction = 0): void {
  [status.textContent, progress.value] = [message, fraction];
}

async function solve(): Promise<void> {
  running.abort();
  const { signal } = (running = new AbortController()),
    { problem } = controls;
  const onProgress = ({ phase, fraction }: Progress): void => report(`Working: ${phase}…`, fraction);
  byId("title").textContent = typeof problem.title === "string" ? problem.title : "Your problem";
  clearErrors(view);
  markStale();
  showFigures();
  showChart("");
  report("Starting…");
  stop.hidden = false;
  try {
    const run = await solveInWorker(problem, { files, signal, onProgress }),
      shown = showResult(run, look);
    look = undefined;
    showFigures(run);
    report(
      `Solved in ${digits(run.summary.seconds.total, 2)} s, with ${run.threads === 1 ? "one thread" : `up to ${run.threads} threads`}`,
    );
    await shown;
    if (!signal.aborted) await showConvergence(problem, run, { files, signal });
  } catch (error) {
    if (signal.aborted) return;
    report("Not solved; the cause is marked in red.");
    controls.blame(error as Error);
  }
  if (!signal.aborted) stop.hidden = true;
}

function load(problem: ProblemFile, example?: Example, origin?: HTMLElement): void {
  for (const [each, button] of buttons) button.ariaCurrent = String(each === example);
  byId("about").textContent = example?.about ?? "";
  look = example?.look ?? {};
  controls.load(problem, origin);
  remember(example ? { example: example.id } : { problem: JSON.stringify(problem) });
  void solve();
}

function loadExample(example: Example): void {
  load({ title: example.title, ...example.problem }, example);
}

function loadAddress(): void {
  const entries = new URLSearchParams(location.hash.slice(1)),
    text = entries.get("problem");
  try {
    if (text !== null) return load(parseProblem(text, "the link"));
    loadExample(examples.find(({ id }) => id === entries.get("example")) ?? examples[0]);
  } catch (error) {
    loadExample(examples[0]);
    showError(byId("title"), error);
  }
}

async function share(): Promise<void> {
  const caveat = Object.keys(files).some((name) => JSON.stringify(controls.problem.mesh ?? "").includes(name))
    ? " It does not hold your files; send them along."
    : "";
  try {
    await navigator.clipboard.writeText(location.href);
    byId("shared").textContent = `The link is copied.${caveat}`;
  } catch {
    byId("shared").textContent = `Copy the link from the address bar.${caveat}`;
  }
}

export function startSolve(): void {
  for (const example of examples)
    buttons.set(
      example,
      make(
        "button",
        { value: example.id, onclick: () => loadExample(example) },
        example.title,
        make("small", {}, example.method),
      ),
    );
  for (const [heading, group] of Object.entries(GALLERY))
    byId("gallery").append(make("h3", {}, heading), ...group.flatMap((example) => buttons.get(example) ?? []));
  onFiles(open, async (picked) => {
    try {
      const opened = await openFiles(picked, { problem: controls.problem, files });
      files = opened.files;
      load(opened.problem, undefined, open);
    } catch (error) {
      showError(open, error);
    }
  });
  stop.onclick = () => {
    running.abort();
    stop.hidden = true;
    showChart("");
    report("Stopped.");
  };
  byId("share").onclick = share;
  addEventListener("hashchange", loadAddress);
  loadAddress();
}

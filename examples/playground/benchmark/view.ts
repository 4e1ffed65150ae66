import type { RaceReport } from "../../../bench/browser.ts";
import type { Ratio } from "../../../bench/harness.ts";
import { bar, byId, digits, make } from "../dom.ts";

const button = byId("race"),
  status = byId("race-status"),
  list = byId("races");
let worker: Worker | undefined;

function row({ name, description, speedup, milliseconds: { ours, baseline } }: Ratio): HTMLElement {
  const longest = Math.max(ours, baseline);
  return make(
    "li",
    {},
    make("div", {}, make("b", {}, name), make("small", {}, description)),
    make(
      "div",
      {},
      make("small", {}, `WebAssembly, ${digits(ours, 3)} ms`),
      bar(ours / longest),
      make("small", {}, `TypeScript, ${digits(baseline, 3)} ms`),
      bar(baseline / longest, "bar plain"),
    ),
    make("strong", {}, `${speedup.toFixed(1)}×`),
  );
}

function stop(message: string): void {
  worker?.terminate();
  worker = undefined;
  button.textContent = "Run the benchmarks";
  status.textContent = message;
}

function start(): void {
  list.replaceChildren();
  button.textContent = "Stop";
  status.textContent = "Loading…";
  worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  worker.onerror = ({ message }) => stop(`The benchmark failed: ${message ?? "it did not load"}`);
  worker.onmessage = ({ data: { ratio, next } }: MessageEvent<RaceReport>) => {
    if (ratio) list.append(row(ratio));
    if (next) status.textContent = `Running ${next}…`;
    else stop("Done.");
  };
}

export function startBenchmark(): void {
  button.onclick = () => (worker ? stop("Stopped.") : start());
}

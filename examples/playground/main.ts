import { startBenchmark } from "./benchmark/view.ts";
import { byId } from "./dom.ts";
import { startShapes } from "./shapes/view.ts";
import { startSolve } from "./solve/view.ts";

/** Each starts when it is first shown. */
const unstarted = new Map([
  ["shapes", startShapes],
  ["benchmark", startBenchmark],
]);
const tabs = [...document.querySelectorAll<HTMLElement>("[data-view]")];

function show(view = "solve"): void {
  for (const tab of tabs) {
    tab.ariaPressed = String(tab.dataset.view === view);
    byId(`${tab.dataset.view}-view`).hidden = tab.dataset.view !== view;
  }
  unstarted.get(view)?.();
  unstarted.delete(view);
}

for (const tab of tabs) tab.onclick = () => show(tab.dataset.view);
for (const form of document.forms) form.onsubmit = (event) => event.preventDefault();
addEventListener("drop", () => show());
startSolve();

/** The picture of a result, the switches above it, and its downloads. */
import type { Dataset, PlotOptions } from "polytopal";
import type { WorkerRun } from "polytopal/worker";
import { showColourBar } from "../colour-bar.ts";
import { byId, coalesced, digits, make, setChoices, showError } from "../dom.ts";
import { ask } from "../helper/client.ts";
import type { Format } from "../helper/worker.ts";
import type { Look } from "./examples/example.ts";
import { type Pick, Viewer } from "./viewer.ts";

const stage = byId("stage"),
  canvas = byId<HTMLCanvasElement>("canvas"),
  field = byId<HTMLSelectElement>("field"),
  axis = byId<HTMLSelectElement>("axis");
const [edges, deformed, clip] = ["edges", "deformed", "clip"].map((id) => byId<HTMLInputElement>(id));
const downloads = [...document.querySelectorAll<HTMLButtonElement>("[data-format]")];

let dataset: Dataset | undefined,
  plot: PlotOptions = {},
  isNewSubject = true;
/** The dataset, for as long as it is that of the problem. */
let current: Dataset | undefined;

function showPick({ at, point, value = 0 }: Pick = { at: [] }): void {
  const probe = byId("probe");
  probe.hidden = at.length === 0;
  probe.classList.toggle("beside", !point);
  [probe.style.left, probe.style.top] = at.map((pixels) => `${pixels}px`);
  byId("readout").textContent = point
    ? `${field.value} ${digits(value)} at (${point.map((x) => digits(x, 3)).join(", ")})`
    : "";
}

/** Without WebGL the page shows the package's own SVG. */
function startViewer(): Viewer | HTMLImageElement {
  try {
    return new Viewer(canvas, showPick);
  } catch {
    const image = make("img", { alt: "The result" });
    stage.replaceChildren(image);
    return image;
  }
}

const viewer = startViewer();

const redraw = coalesced(async () => {
  if (!dataset) return;
  const {
      dimension,
      bounds: { min, max },
    } = dataset.mesh,
    k = axis.selectedIndex,
    name = field.value,
    isDeformed = deformed.checked;
  const level = min[k] + (clip.valueAsNumber / 100) * (max[k] - min[k]),
    isFramed = isNewSubject;
  const shown = dataset;
  isNewSubject = false;
  try {
    const surface = await ask("surface", { field: name, isDeformed, axis: k, level }),
      { scale } = surface;
    plot = {
      field: name,
      deformed: isDeformed && !/^mode\d+$/.test(name) ? scale : 0,
      ...(surface.isClipped && { cutaway: `${axis.value} > ${level}` }),
    };
    byId("deformed-label").textContent = !scale ? "Relief" : isDeformed ? `Deformed × ${digits(scale)}` : "Deformed";
    byId("deforming").hidden = !scale && dimension === 3;
    if (viewer instanceof Viewer) {
      viewer.show(surface, edges.checked, isFramed);
      showColourBar(byId("colour-bar"), surface.range);
    } else {
      URL.revokeObjectURL(viewer.src);
      viewer.src = URL.createObjectURL(await ask("file", "svg", plot));
    }
    if (shown !== current) return;
    for (const button of downloads) button.disabled = false;
    stage.classList.remove("stale");
  } catch (error) {
    showError(field, error);
  }
});

/** Greys the picture, which no longer shows the problem. */
export function markStale(): void {
  current = undefined;
  stage.classList.add("stale");
  for (const button of downloads) button.disabled = true;
}

/** Without a look, the switches and the camera stay as they are. */
export async function showResult(run: WorkerRun, look?: Look): Promise<void> {
  const { summary, chart, title } = run,
    { pointData, cellData, pictured = "", mesh, deformed: scale } = (current = dataset = run.dataset());
  const fields = [...pointData.keys(), ...cellData.keys()],
    wanted = look ? look.field : field.value;
  setChoices(field, fields, wanted && fields.includes(wanted) ? wanted : pictured);
  byId("clipping").hidden = mesh.dimension === 2;
  if (look)
    [deformed.checked, clip.valueAsNumber, axis.value, isNewSubject] = [
      look.isDeformed ?? Boolean(scale),
      100 * (look.kept ?? 1),
      "z",
      true,
    ];
  const kept = ask("keep", dataset, { summary, chart, title });
  redraw();
  await kept;
}

for (const control of [field, axis, edges, clip]) control.oninput = redraw;
deformed.oninput = () => {
  isNewSubject = true;
  redraw();
};
for (const button of downloads) {
  button.onclick = async () => {
    const format = button.dataset.format as Format;
    try {
      const href = URL.createObjectURL(await ask("file", format, plot));
      make("a", { href, download: `result.${format}` }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    } catch (error) {
      showError(byId("share"), error);
    }
  };
}

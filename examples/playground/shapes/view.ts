import { showColourBar } from "../colour-bar.ts";
import { ARROWS, byId, clearErrors, coalesced, make, setChoices, showError } from "../dom.ts";
import { ORDERS } from "../elements.ts";
import { ask } from "../helper/client.ts";

/** Their unknowns are fluxes, or belong to no function. */
const WITHOUT_SHAPES = ["dpg", "directMixed", "voronoiDifferences"];
const MARGIN = 0.04,
  KEY_STEP = 0.02;

const stage = byId("shape-stage"),
  canvas = byId<HTMLCanvasElement>("shape-canvas"),
  status = byId("shape-status");
const element = byId<HTMLSelectElement>("shape-element"),
  order = byId<HTMLSelectElement>("shape-order");
const sides = byId<HTMLInputElement>("shape-sides"),
  index = byId<HTMLInputElement>("shape-index");

/** In the unit square, with y downwards. */
let polygon: number[][] = [];

const redraw = coalesced(async () => {
  const shown = [...polygon],
    call = { type: element.value, ...(order.value && { order: Number(order.value) }) };
  try {
    const { image, range, count } = await ask("shape", {
      polygon: shown,
      element: call,
      index: index.valueAsNumber - 1,
    });
    clearErrors(byId("shape-controls"));
    [canvas.width, canvas.height] = [image.width, image.height];
    canvas.getContext("2d")?.putImageData(image, 0, 0);
    canvas.style.clipPath = `polygon(${shown.map(([x, y]) => `${100 * x}% ${100 * y}%`).join()})`;
    canvas.hidden = false;
    showColourBar(byId("shape-bar"), range);
    index.max = String(count);
    status.textContent = `Function ${index.value} of ${count} of ${call.type}`;
  } catch (error) {
    canvas.hidden = true;
    status.textContent = "";
    showError(element, error);
  }
});

function handle(k: number, start: readonly number[]): HTMLElement {
  const button = make("button", { className: "vertex", ariaLabel: `Vertex ${k + 1}` }, String(k + 1));
  const move = (point: readonly number[]): void => {
    polygon[k] = point.map((x) => Math.max(MARGIN, Math.min(1 - MARGIN, x)));
    [button.style.left, button.style.top] = polygon[k].map((x) => `${100 * x}%`);
    byId("shape-outline").setAttribute("points", polygon.join(" "));
    redraw();
  };
  button.onpointerdown = ({ pointerId }) => button.setPointerCapture(pointerId);
  button.onpointermove = ({ pointerId, clientX, clientY }) => {
    const { left, top, width, height } = stage.getBoundingClientRect();
    if (button.hasPointerCapture(pointerId)) move([(clientX - left) / width, (clientY - top) / height]);
  };
  button.onkeydown = (event) => {
    const step = ARROWS[event.key];
    if (!step) return;
    event.preventDefault();
    move(polygon[k].map((x, axis) => x + KEY_STEP * step[axis]));
  };
  move(start);
  return button;
}

function resetPolygon(): void {
  const n = sides.valueAsNumber;
  polygon = Array.from({ length: n }, (_, k) => {
    const angle = (2 * Math.PI * (k + 0.3 + 0.15 * Math.sin(5 * k))) / n;
    return [0.5 + 0.45 * Math.cos(angle), 0.5 - 0.43 * Math.sin(angle)];
  });
  for (const old of stage.querySelectorAll(".vertex")) old.remove();
  stage.append(...polygon.map((point, k) => handle(k, point)));
}

export function startShapes(): void {
  const listOrders = (): void => setChoices(order, (ORDERS.get(element.value) ?? []).map(String), order.value);
  setChoices(
    element,
    [...ORDERS.keys(), "discreteHarmonic"].filter((type) => !WITHOUT_SHAPES.includes(type)),
    "meanValue",
  );
  listOrders();
  element.onchange = () => {
    listOrders();
    redraw();
  };
  order.onchange = index.oninput = redraw;
  sides.oninput = resetPolygon;
  resetPolygon();
}

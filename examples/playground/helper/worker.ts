import { type Dataset, type PlotOptions, plotSvg, writeHtml, writeVtu } from "polytopal";
import { restoreDataset, type WorkerRun } from "polytopal/worker";
import { shapePicture } from "./shape.ts";
import { type Surface, surfaceOf, type SurfaceOptions } from "./surface.ts";

export type Format = "vtu" | "svg" | "html";
export type Figures = Pick<WorkerRun, "summary" | "chart" | "title">;

let dataset: Dataset, figures: Figures;

const tasks = {
  keep(clone: Dataset, itsFigures: Figures): void {
    [dataset, figures] = [restoreDataset(clone), itsFigures];
  },
  surface: (options: SurfaceOptions): Surface => surfaceOf(dataset, options),
  file(format: Format, options: PlotOptions): Blob {
    if (format === "vtu") return new Blob([writeVtu(dataset)], { type: "application/xml" });
    if (format === "svg") return new Blob([plotSvg(dataset, options)], { type: "image/svg+xml" });
    return new Blob([writeHtml({ ...figures, ...dataset }, options)], { type: "text/html" });
  },
  shape: shapePicture,
};

export type Tasks = typeof tasks;

onmessage = ({ data: { name, args } }: MessageEvent<{ name: keyof Tasks; args: never[] }>) => {
  try {
    postMessage({ result: (tasks[name] as (...args: never[]) => unknown)(...args) });
  } catch (error) {
    postMessage({ error: error instanceof Error ? error.message : String(error) });
  }
};

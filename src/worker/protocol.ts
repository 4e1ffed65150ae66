/** The messages between a caller and its worker. */
import type { Progress } from "../analysis/model.ts";
import type { ErrorCode } from "../errors.ts";
import type { FileContent } from "../io/text.ts";
import type { Dataset } from "../mesh/dataset.ts";
import { Mesh } from "../mesh/mesh.ts";
import type { Chart } from "../plot/chart.ts";
import type { ProblemFile } from "../problem/parse.ts";
import type { Summary } from "../problem/summary.ts";

export interface Request {
  readonly problem: ProblemFile;
  readonly files: Readonly<Record<string, FileContent>>;
  readonly threads?: number;
}

/** The result of a run in a worker. Plots and writers take it as it is. */
export interface WorkerRun {
  readonly summary: Summary;
  /** The fields that are written and drawn. */
  dataset(): Dataset;
  /** The curve of an analysis that has one. */
  readonly chart?: Chart;
  readonly title?: string;
  /** The same as `summary.warnings`. */
  readonly warnings: readonly string[];
  /** How many threads a large job could use. */
  readonly threads: number;
}

export type Reply =
  | { readonly type: "ready" }
  | { readonly type: "progress"; readonly progress: Progress }
  | { readonly type: "done"; readonly run: Omit<WorkerRun, "dataset">; readonly dataset: Dataset }
  | { readonly type: "failed"; readonly code: ErrorCode; readonly message: string };

/** A mesh from its structured clone, which has its arrays but not its methods. */
export function restoreMesh(clone: Mesh): Mesh {
  return new Mesh(clone.dimension, clone.vertices, clone, clone);
}

/** Makes a dataset whole again after `postMessage` or `structuredClone`, which drop the methods of its meshes. */
export function restoreDataset(clone: Dataset): Dataset {
  return { ...clone, mesh: restoreMesh(clone.mesh), outline: clone.outline && restoreMesh(clone.outline) };
}

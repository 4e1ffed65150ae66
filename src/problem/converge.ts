/** Errors and rates over a sequence of meshes. */
import type { ErrorNorms } from "../analysis/norms.ts";
import { reportOnce } from "../analysis/warnings.ts";
import { PolytopalError } from "../errors.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { refineMesh } from "../mesh/refine/refine.ts";
import { anyObject, anything, check, checked, integer, listOf, optional, type Shape } from "../options.ts";
import { ANALYSES } from "./analyses.ts";
import { isObject, type ProblemFile } from "./parse.ts";
import { findKind, resolveCall } from "./resolve.ts";
import { noFiles, type RunOptions, runProblem } from "./run.ts";

export interface ConvergenceLevel {
  readonly cells: number;
  readonly unknowns: number;
  /** The mean cell size: (measure / cells)^(1 / dimension). */
  readonly size: number;
  /** For a transient, whose steps shrink with the cells. */
  readonly steps?: number;
  readonly errors: ErrorNorms;
  /** Against the level before. */
  readonly rates?: { readonly l2: number; readonly h1: number };
}

export interface ConvergenceOptions extends RunOptions {
  /** How many meshes, each with cells of half the size. Default 4. */
  readonly levels?: number;
  /** The meshes to use instead, as a problem file gives them. */
  readonly meshes?: readonly unknown[];
}

const shape: Shape<Pick<ConvergenceOptions, "levels" | "meshes">> = {
  levels: optional(integer(1, 12)),
  meshes: optional(listOf(anything, 1)),
};

/** A generator's call with cells smaller by a factor, or else the mesh before with each cell split. */
function refined(call: unknown, factor: number, before: Mesh): unknown {
  const { cells, divisions, size, type } = isObject(call) ? call : ({} as ProblemFile),
    own = call as ProblemFile;
  if (typeof cells === "number") return { ...own, cells: cells * factor ** before.dimension };
  // A quadtree's `size` fixes its cells whatever its divisions, and that of `refine` bounds only the large ones.
  if (divisions && size === undefined)
    return {
      ...own,
      divisions: Array.isArray(divisions) ? divisions.map((n: number) => n * factor) : Number(divisions) * factor,
    };
  if (typeof size === "number" && (type === "voronoi" || type === "triangle")) return { ...own, size: size / factor };
  if (before.dimension === 2) return refineMesh({ mesh: before });
  throw new PolytopalError(
    "unsupported",
    "mesh: in 3D, only a generator with cells, divisions or size can be refined; name a sequence of meshes instead",
  );
}

/** Solves a problem with a known solution on finer and finer meshes. */
export function convergence(file: ProblemFile, given: ConvergenceOptions = {}): ConvergenceLevel[] {
  check("the problem", anyObject, file);
  check("options", anyObject, given);
  const { levels = 4, meshes, ...options } = given;
  checked("convergence", shape, { levels, meshes });
  if (file.exact === undefined)
    throw new PolytopalError("invalid-input", "exact is missing, and errors cannot be measured without it");
  const results: ConvergenceLevel[] = [];
  const [kind, settings] = findKind("analysis", ANALYSES, file.analysis ?? "static");
  if (kind.type === "modes" || kind.type === "adaptive")
    throw new PolytopalError(
      "unsupported",
      `analysis: ${kind.type} has no errors to follow over a sequence of meshes; use static or transient`,
    );
  const onWarning = reportOnce(options.onWarning);
  let mesh: Mesh | undefined;
  for (let level = 0, order = 1; level < (meshes?.length ?? levels); level++) {
    const call = meshes?.[level] ?? (mesh ? refined(file.mesh, 2 ** level, mesh) : file.mesh);
    mesh = resolveCall("mesh", "mesh", call, options.readFile ?? noFiles) as Mesh;
    const cells = mesh.cellCount,
      size = (mesh.measure / cells) ** (1 / mesh.dimension),
      before = results.at(-1);
    const finer = before && kind.refined?.(settings as never, results[0].size / size, order);
    const { summary } = runProblem(
      { ...file, mesh, ...(finer && { analysis: { type: kind.type, ...finer } }) },
      { ...options, onWarning },
    );
    const errors = summary.errors as ErrorNorms;
    order = summary.element.order;
    const rate = (norm: "l2" | "h1", coarse: ConvergenceLevel): number =>
      Math.log(coarse.errors[norm] / errors[norm]) / Math.log(coarse.size / size);
    results.push({
      cells,
      unknowns: summary.unknowns,
      size,
      ...(summary.transient && { steps: summary.transient.steps }),
      errors,
      ...(before && { rates: { l2: rate("l2", before), h1: rate("h1", before) } }),
    });
  }
  return results;
}

import { check, either, madeBy } from "../options.ts";
import { type DataArray, type Mesh, meshOption } from "./mesh.ts";

/** A mesh with fields on it: what writers and plots take. */
export interface Dataset {
  readonly mesh: Mesh;
  readonly pointData: ReadonlyMap<string, DataArray>;
  readonly cellData: ReadonlyMap<string, DataArray>;
  /** The field that a picture shows by default. */
  readonly pictured?: string;
  /** The multiple of the displacement by which a picture moves the mesh by default. */
  readonly deformed?: number;
  /** The mesh whose edges a picture draws, if `mesh` subdivides it. */
  readonly outline?: Mesh;
  /** The cell of the outline that each cell lies in. */
  readonly parents?: Int32Array;
}

/** A mesh, a dataset, or a result that makes one. */
export type Drawable = Mesh | Dataset | { dataset(): Dataset };

const drawable = either(
  "a mesh, a solution or a dataset",
  meshOption,
  madeBy("dataset", "pointData"),
  madeBy("solution", "dataset"),
);

export function datasetOf(source: Drawable): Dataset {
  check("source", drawable, source);
  if ("dataset" in source) return source.dataset();
  return "pointData" in source ? source : { mesh: source, pointData: new Map(), cellData: source.cellData };
}

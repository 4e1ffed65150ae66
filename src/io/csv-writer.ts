import { datasetOf, type Drawable } from "../mesh/dataset.ts";
import { cellCentres, type DataArray } from "../mesh/mesh.ts";
import { checked, oneOf, optional, type Shape } from "../options.ts";
import { componentNames } from "./components.ts";

export interface CsvOptions {
  /** A row for each vertex with the fields there, or for each cell's centre with the cell data. Default: vertices, unless only cells have fields. */
  readonly rows?: "vertices" | "cells";
}

const shape: Shape<CsvOptions> = { rows: optional(oneOf("vertices", "cells")) };

/** Text that stays text: an apostrophe keeps a spreadsheet from running it as a formula. */
export function csvText(text: string): string {
  const inert = text.replace(/(^|[;\t\r\n])(?=[\s"]*[=+\-@＝＋－＠])|^(?=[\t\r])/g, "$1'");
  return /[",;\t\r\n]|^\s|\s$/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** A table of positions and the fields there, with a column for each component, as in `stress_xy`. */
export function writeCsv(source: Drawable, options: CsvOptions = {}): string {
  const { mesh, pointData, cellData } = datasetOf(source),
    { dimension } = mesh;
  const { rows = pointData.size === 0 && cellData.size > 0 ? "cells" : "vertices" } = checked(
    "writeCsv",
    shape,
    options,
  );
  const fields = [...(rows === "cells" ? cellData : pointData)],
    values = rows === "cells" ? cellCentres(mesh) : mesh.vertices;
  const header = fields.flatMap(([name, { components }]) => {
    const suffixes = componentNames(name, components, dimension) ?? Array.from({ length: components }, (_, k) => k);
    return components === 1 ? [name] : suffixes.map((suffix) => `${name}_${suffix}`);
  });
  const arrays: DataArray[] = [{ components: dimension, values }, ...fields.map(([, array]) => array)];
  // A spreadsheet would take -Infinity for a formula, so what is not finite is left empty.
  const entries = ({ components, values }: DataArray, row: number): string =>
    Array.from(values.subarray(row * components, (row + 1) * components), (x) => (Number.isFinite(x) ? x : "")).join();
  const lines = Array.from({ length: values.length / dimension }, (_, row) =>
    arrays.map((array) => entries(array, row)).join(),
  );
  return [[..."xyz".slice(0, dimension), ...header.map(csvText)].join(), ...lines, ""].join("\n");
}

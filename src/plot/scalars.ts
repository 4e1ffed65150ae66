import { PolytopalError, quote, suggest } from "../errors.ts";
import type { Dataset } from "../mesh/dataset.ts";
import type { DataArray } from "../mesh/mesh.ts";

function magnitudes({ components, values }: DataArray): Float64Array {
  if (components === 1) return values;
  return Float64Array.from({ length: values.length / components }, (_, i) =>
    Math.hypot(...values.subarray(i * components, (i + 1) * components)),
  );
}

/** One number per vertex: a vector's length, and for cell data the mean over the cells around. */
export function vertexScalars({ mesh, pointData, cellData }: Dataset, name: string): Float64Array {
  const atPoints = pointData.get(name),
    onCells = cellData.get(name);
  if (atPoints) return magnitudes(atPoints);
  if (!onCells)
    throw new PolytopalError(
      "invalid-input",
      `there is no field ${quote(name)}; ${suggest(name, [...pointData.keys(), ...cellData.keys()])}`,
    );
  const values = magnitudes(onCells),
    sums = new Float64Array(mesh.vertexCount),
    counts = new Int32Array(mesh.vertexCount);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    for (let p = mesh.cells.offsets[cell]; p < mesh.cells.offsets[cell + 1]; p++) {
      sums[mesh.cells.items[p]] += values[cell];
      counts[mesh.cells.items[p]]++;
    }
  }
  return sums.map((sum, vertex) => sum / counts[vertex]);
}

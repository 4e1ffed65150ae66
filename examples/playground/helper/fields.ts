/** A dataset's fields as one number, and one movement, per vertex. */
import type { DataArray, Dataset, Lists } from "polytopal";
import type { Range } from "../colours.ts";

export function listAt({ offsets, items }: Lists, k: number): Int32Array {
  return items.subarray(offsets[k], offsets[k + 1]);
}

function magnitudes({ components, values }: DataArray): Float64Array {
  if (components === 1) return values;
  return Float64Array.from({ length: values.length / components }, (_, i) =>
    Math.hypot(...values.subarray(i * components, (i + 1) * components)),
  );
}

/** A vector counts by its length, and cell data by their mean round each vertex. */
export function scalarsOf({ mesh, pointData, cellData }: Dataset, field: string): Float64Array {
  const array = pointData.get(field) ?? cellData.get(field);
  if (!array) throw new Error(`the result has no field ${field}`);
  const values = magnitudes(array);
  if (pointData.has(field)) return values;
  const sums = new Float64Array(mesh.vertexCount),
    counts = new Int32Array(mesh.vertexCount);
  values.forEach((value, cell) => {
    for (const vertex of listAt(mesh.cells, cell)) {
      sums[vertex] += value;
      counts[vertex]++;
    }
  });
  return sums.map((sum, vertex) => sum / (counts[vertex] || 1));
}

/** A singularity would take nearly all the colours, so a peak far above the rest of the field is capped. */
export function rangeOf({ mesh }: Dataset, values: Float64Array): Range {
  const low = values.reduce((a, b) => Math.min(a, b)),
    high = values.reduce((a, b) => Math.max(a, b));
  let measure = 0,
    squares = 0;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const size = mesh.cellMeasure(cell);
    measure += size;
    squares += size * (values[listAt(mesh.cells, cell)[0]] - low) ** 2;
  }
  const typical = Math.sqrt(squares / measure);
  return typical > 0 && high - low > 8 * typical ? { low, high: low + 4 * typical, isCapped: true } : { low, high };
}

/** What moves the vertices: the field itself if it is a mode's shape, and otherwise any displacement. */
export function movementOf({ mesh, pointData }: Dataset, field: string): Float64Array | undefined {
  const array = pointData.get(/^mode\d+$/.test(field) ? field : "displacement");
  return array?.components === mesh.dimension ? array.values : undefined;
}

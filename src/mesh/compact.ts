/** Drops the vertices that `items` does not use, and renumbers it in place. `numbers` maps old to new, or to −1. */
export function dropUnusedVertices(
  vertices: Float64Array,
  dimension: number,
  items: Int32Array,
): { vertices: Float64Array; numbers: Int32Array } {
  const numbers = new Int32Array(vertices.length / dimension).fill(-1);
  for (let p = 0; p < items.length; p++) numbers[items[p]] = 0;
  let count = 0;
  for (let vertex = 0; vertex < numbers.length; vertex++) if (numbers[vertex] === 0) numbers[vertex] = count++;
  for (let p = 0; p < items.length; p++) items[p] = numbers[items[p]];
  const kept = new Float64Array(count * dimension);
  for (let vertex = 0; vertex < numbers.length; vertex++)
    if (numbers[vertex] >= 0)
      for (let k = 0; k < dimension; k++) kept[numbers[vertex] * dimension + k] = vertices[vertex * dimension + k];
  return { vertices: kept, numbers };
}

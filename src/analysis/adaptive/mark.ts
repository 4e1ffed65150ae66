import { indicesWhere } from "../../lists.ts";

export const MARKINGS = ["bulk", "maximum"] as const;
export type Marking = (typeof MARKINGS)[number];

/** `bulk` (Dörfler 1996) takes the worst cells that hold a fraction of Σ η²; `maximum`, those with η above a fraction of the largest. */
export function markCells(squares: Float64Array, marking: Marking, fraction: number): Int32Array {
  const sorted = squares.toSorted();
  let threshold = fraction * fraction * sorted[sorted.length - 1];
  if (marking === "bulk") {
    let wanted = fraction * sorted.reduce((a, b) => a + b),
      k = sorted.length;
    do wanted -= threshold = sorted[--k];
    while (wanted > 0 && k > 0);
  }
  // Cells that are alike by symmetry differ by round-off, and go together.
  return indicesWhere(squares.length, (cell) => squares[cell] > threshold * (1 - 1e-8));
}

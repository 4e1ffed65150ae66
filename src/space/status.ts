import { type ErrorCode, PolytopalError } from "../errors.ts";

/** In the order of Status in assembly/table/status.ts, from 1. */
const FAILURES: readonly [ErrorCode, string][] = [
  ["not-converged", "Newton's method for the shape functions does not converge; use vem"],
  ["singular", "its local system is singular; use a better shaped cell or another element"],
  ["invalid-input", "the conductivity tensor is not symmetric and positive definite"],
  ["not-converged", "it is turned inside out"],
  [
    "unsupported",
    "with such short edges, flat angles or so many vertices, round-off would spoil this element; use a lower order, or cells of a better shape",
  ],
];

export function statusError(status: number, place: string): PolytopalError {
  const [code, cause] = FAILURES[status - 1];
  return new PolytopalError(code, `${place}: ${cause}`);
}

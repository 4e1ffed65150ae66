// The small systems that give a cell's bubbles. `outflows` is [piece][bubble], and `storage` is [piece][first eight bubbles].
import { Doubles, none } from "../dense/arrays";
import { product } from "../dense/combine";
import { addScaled, dot } from "../dense/products";
import { factorQr } from "../dense/qr";
import { scratch, scratchZeros } from "../dense/scratch";
import { solveDense } from "../dense/solve";
import { scale } from "../dense/triangular";
import { BUBBLES, Frame, NODES } from "./element";

/**
 * With a pivot below this share of the first, the eight bubbles count as near a singular aspect ratio. Squares get
 * more room: the paper's have pivots below 0.03 at α = 1/2.
 */
const NEAR_SINGULAR = 0.05,
  NEAR_SINGULAR_SQUARE = 0.015;

/**
 * The least of the first `count` bubbles that carries the defects out of the pieces; none if pivots fall below the
 * tolerance. The eight equations sum to 0, so the last gives way to a value of 0 at the centre.
 */
export function steadyBubbles(
  outflows: Doubles,
  centre: Doubles,
  defects: Doubles,
  count: i32,
  tolerance: f64,
): Doubles {
  const matrix = scratch(NODES * count),
    right = scratch(NODES),
    last = NODES - 1;
  for (let i = 0; i < NODES; i++) {
    const row = matrix.from(i * count);
    row.copy(i < last ? outflows.from(i * BUBBLES) : centre, count);
    const factor = 1 / sqrt(dot(row, row, count));
    scale(row, factor, count);
    right[i] = i < last ? factor * defects[i] : 0;
  }
  const qr = factorQr(matrix, NODES, count, tolerance);
  if (qr.rank < NODES) return none<Doubles>();
  const bubbles = scratchZeros(BUBBLES);
  bubbles.copy(qr.minimumNorm(right, 1), count);
  return bubbles;
}

/** The paper's eight bubbles, unless they are near a singular aspect ratio. */
export function eightBubbles(frame: Frame, outflows: Doubles, centre: Doubles, defects: Doubles): Doubles {
  const isSquare = abs((frame.px * frame.px + frame.py * frame.py) / frame.area - 1) < 0.01;
  return steadyBubbles(outflows, centre, defects, NODES, isSquare ? NEAR_SINGULAR_SQUARE : NEAR_SINGULAR);
}

/** storage + τ outflows */
function stepMatrix(storage: Doubles, outflows: Doubles, tau: f64): Doubles {
  const matrix = scratch(NODES * NODES);
  matrix.copy(storage, NODES * NODES);
  for (let i = 0; i < NODES; i++) addScaled(matrix.from(i * NODES), tau, outflows.from(i * BUBBLES), NODES);
  return matrix;
}

/** Whether bubbles that are carried from step to step stay bounded: 2¹² trapezoidal steps of their own time scale tell. */
export function isStable(storage: Doubles, outflows: Doubles): bool {
  const size = NODES * NODES,
    tau = sqrt(dot(storage, storage, size) / dot(outflows, outflows, NODES * BUBBLES));
  let growth = stepMatrix(storage, outflows, -tau);
  if (!solveDense(stepMatrix(storage, outflows, tau), NODES, growth, NODES)) return false;
  for (let k = 0; k < 12; k++) growth = product(growth, growth, NODES, NODES, NODES);
  return dot(growth, growth, size) < 1e6;
}

/** The rate ċ of the eight bubbles over a step: storage ċ + outflows (c + τ ċ) = defects. None if that is singular. */
export function bubbleRates(storage: Doubles, outflows: Doubles, defects: Doubles, before: Doubles, tau: f64): Doubles {
  const rates = scratch(NODES);
  for (let i = 0; i < NODES; i++) rates[i] = defects[i] - dot(outflows.from(i * BUBBLES), before, BUBBLES);
  return solveDense(stepMatrix(storage, outflows, tau), NODES, rates, 1) ? rates : none<Doubles>();
}

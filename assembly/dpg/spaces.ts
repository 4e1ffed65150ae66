import { Frame, polynomials, setCurls, setRadials } from "../basis/box-polynomials";
import { Doubles } from "../dense/arrays";
import { scratchRecord } from "../dense/records";
import { scratch } from "../dense/scratch";

/**
 * The test functions of degree m at some points: scalars v, and the Raviart–Thomas vectors τ as the curls of v and
 * x times the lower degrees. Keeping the curls apart keeps the Gram matrix accurate on small cells.
 */
@unmanaged
export class Tests {
  scalarCount: i32;
  vectorCount: i32;
  values: Doubles;
  gradients: Doubles;
  vectors: Doubles;
  /** Of the vectors after the curls, of which there are scalarCount − 1. */
  divergences: Doubles;
}

export function testsAt(frame: Frame, degree: i32, x: Doubles, y: Doubles, stride: i32): Tests {
  const tests = scratchRecord<Tests>(),
    count = frame.size(degree),
    lower = frame.size(degree - 1);
  tests.scalarCount = count;
  tests.vectorCount = count - 1 + lower;
  tests.values = scratch(count * stride);
  tests.gradients = scratch(2 * count * stride);
  tests.vectors = scratch(2 * tests.vectorCount * stride);
  tests.divergences = scratch(lower * stride);
  polynomials(frame, degree, x, y, stride, tests.values, tests.gradients);
  setCurls(tests.vectors, tests.gradients.from(2 * stride), count - 1, stride);
  setRadials(
    tests.vectors.from(2 * (count - 1) * stride),
    tests.divergences,
    tests.values,
    tests.gradients,
    lower,
    x,
    y,
    stride,
  );
  return tests;
}

import type { ProblemFile } from "polytopal";

/** How a result is first shown. */
export interface Look {
  readonly field?: string;
  readonly isDeformed?: boolean;
  /** The share of a solid, along z, that is kept. */
  readonly kept?: number;
}

export interface Example {
  /** Its name in the page's address. */
  readonly id: string;
  readonly title: string;
  readonly method: string;
  readonly about: string;
  readonly look?: Look;
  readonly problem: ProblemFile;
}

export const box = (min: number[], max: number[], more: ProblemFile = {}): ProblemFile => ({
  type: "box",
  min,
  max,
  ...more,
});
export const disk = (center: number[], radius: number, more: ProblemFile = {}): ProblemFile => ({
  type: "disk",
  center,
  radius,
  ...more,
});
export const difference = (...domains: ProblemFile[]): ProblemFile => ({ type: "difference", domains });
export const union = (...domains: ProblemFile[]): ProblemFile => ({ type: "union", domains });

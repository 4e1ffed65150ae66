/**
 * Engines round `Math.sin` and its kin differently. Points on a circle tie in every Delaunay test, so one bit there
 * changes a mesh; with these, a seed gives the same mesh everywhere.
 */
import { anglesKernels } from "../wasm/generated/angles.ts";

export const sin = (x: number): number => anglesKernels().sin(x);
export const cos = (x: number): number => anglesKernels().cos(x);
export const asin = (x: number): number => anglesKernels().asin(x);
export const atan2 = (y: number, x: number): number => anglesKernels().atan2(y, x);

import type { Kind } from "../options.ts";
import { harmonicKind, laplaceKind, maxEntropyKind, meanValueKind, wachspressKind } from "./barycentric.ts";
import { controlVolumesKind } from "./control-volumes.ts";
import { dpgKind } from "./dpg/dpg.ts";
import { directMixedKind } from "./mixed/direct-mixed.ts";
import type { Element } from "./element.ts";
import { lagrangeKind } from "./lagrange.ts";
import { serendipityKind } from "./quadratic.ts";
import { naturalNeighborKind, voronoiDifferencesKind } from "./natural.ts";
import { partitionedKind } from "./partitioned/partitioned.ts";
import { vemKind } from "./vem.ts";
import { zippedKind } from "./zipped.ts";
import { splineKind } from "./spline.ts";
import { directSerendipityKind } from "./direct-serendipity.ts";

/** Every element. Each can be made without options. */
// prettier-ignore
export const ELEMENTS: readonly Kind<Element>[] = [
  vemKind,
  wachspressKind,
  meanValueKind,
  maxEntropyKind,
  laplaceKind,
  harmonicKind,
  serendipityKind,
  lagrangeKind,
  directSerendipityKind,
  dpgKind,
  splineKind,
  zippedKind,
  partitionedKind,
  naturalNeighborKind,
  voronoiDifferencesKind,
  directMixedKind,
  controlVolumesKind,
];

import { adaptiveRun, storedMatrices } from "./cases/adaptive.ts";
import { coordinateComparisons, manyPoints, momentCost } from "./cases/coordinates.ts";
import { basis, maxent, stiffness } from "./cases/elements.ts";
import { cg, cholesky } from "./cases/solvers.ts";
import { voronoi } from "./cases/meshes.ts";
import { interpolation, sibson } from "./cases/interpolation.ts";
import { dpgCells, fluxAssembly } from "./cases/fluxes.ts";
import { pastOneHeap } from "./cases/petsc.ts";
import { reading } from "./cases/reading.ts";
import { assemblyByOrder, errorAgainstTime } from "./cases/high-order.ts";
import { solidComparisons, solids } from "./cases/solids.ts";
import { nonlinearAssembly } from "./cases/nonlinear.ts";
import { controlVolumeCost, transientSteps } from "./cases/transient.ts";
import { packageCost } from "./cases/package.ts";
import type { Comparison, Study } from "./harness.ts";

// prettier-ignore
export const COMPARISONS: readonly Comparison[] = [
  basis,
  maxent,
  ...coordinateComparisons,
  stiffness,
  ...solidComparisons,
  cholesky,
  cg,
  sibson,
  dpgCells,
];

// prettier-ignore
export const STUDIES: readonly Study[] = [
  solids,
  manyPoints,
  momentCost,
  voronoi,
  storedMatrices,
  adaptiveRun,
  nonlinearAssembly,
  reading,
  packageCost,
  pastOneHeap,
  interpolation,
  fluxAssembly,
  transientSteps,
  controlVolumeCost,
  assemblyByOrder,
  errorAgainstTime,
];

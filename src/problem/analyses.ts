import { adaptiveAnalysis } from "./adaptive.ts";
import type { AnalysisKind } from "./analysis.ts";
import { modesAnalysis } from "./modes.ts";
import { transientAnalysis } from "./transient.ts";
import { transportAnalysis } from "./transport.ts";
import { staticAnalysis } from "./static.ts";

// prettier-ignore
export const ANALYSES: readonly AnalysisKind[] = [
  staticAnalysis,
  modesAnalysis,
  transientAnalysis,
  transportAnalysis,
  adaptiveAnalysis,
];

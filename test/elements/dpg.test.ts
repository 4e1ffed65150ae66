import { dpg } from "../../src/index.ts";
import { conformance } from "../support/conformance.ts";

for (const options of [
  { order: 2 },
  { order: 3, norm: "graph", hangingNodes: "constrained" },
  { order: 2, space: "box" },
] as const)
  conformance(`dpg ${JSON.stringify(options)}`, dpg(options), {
    sizes: [4, 8],
    flux: { valueDegree: options.order - 1, fluxDegree: options.order - 1, patchDegree: options.order - 1 },
  });

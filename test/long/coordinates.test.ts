import { laplace, maxEntropy, meanValue, serendipity } from "../../src/index.ts";
import { conformance } from "../support/conformance.ts";

for (const coordinates of ["meanValue", "maxEntropy", "laplace", "harmonic", "discreteHarmonic"] as const)
  conformance(`serendipity from ${coordinates}`, serendipity({ coordinates }));
conformance("corrected serendipity on a fan", serendipity({ integration: "corrected", quadrature: { points: 6 } }));
conformance(
  "projected maxEntropy of order 2",
  maxEntropy({ order: 2, integration: "projected", prior: "edgeProduct" }),
);
conformance("maxEntropy with a uniform prior", maxEntropy({ prior: "uniform" }));
conformance("laplace on the fan", laplace({ quadrature: { rule: "fan" } }));
conformance("meanValue on the reference polygon", meanValue({ quadrature: { rule: "reference", points: 13 } }));

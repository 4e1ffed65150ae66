import { harmonic, laplace, maxEntropy, meanValue, vem, wachspress } from "../../src/index.ts";
import { conformance } from "../support/conformance.ts";

conformance("vem", vem());
conformance("wachspress", wachspress());
conformance("wachspress with corrected gradients", wachspress({ integration: "corrected" }));
conformance("meanValue", meanValue());
conformance("maxEntropy", maxEntropy());
conformance("laplace", laplace());
conformance("harmonic", harmonic());

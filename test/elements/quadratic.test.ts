import { maxEntropy, serendipity } from "../../src/index.ts";
import { conformance } from "../support/conformance.ts";

conformance("maxEntropy of order 2", maxEntropy({ order: 2 }));
conformance("serendipity", serendipity());

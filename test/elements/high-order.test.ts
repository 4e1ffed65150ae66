import { directSerendipity, spline, vem, zipped } from "../../src/index.ts";
import { conformance } from "../support/conformance.ts";

for (const order of [2, 3]) conformance(`vem of order ${order}`, vem({ order }));
for (const make of [directSerendipity, spline, zipped])
  for (const order of [1, 2, 3]) conformance(`${make.name} of order ${order}`, make({ order }));

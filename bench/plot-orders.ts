/** node bench/plot-orders.ts: runs the study of error against time, and draws it for docs/high-order.md. */
import { mkdirSync, writeFileSync } from "node:fs";
import { plotChart } from "../src/plot/chart.ts";
import { errorsAgainstTime } from "./cases/high-order.ts";

const curves = new Map<string, [number, number][]>();
for (const { element, order, seconds, error } of errorsAgainstTime()) {
  const name = `${element} ${order}`;
  curves.set(name, [...(curves.get(name) ?? []), [seconds, error]]);
}
const series = [...curves].map(([name, points]) => ({ name, points }));
mkdirSync("docs/images", { recursive: true });
writeFileSync(
  "docs/images/error-against-time.svg",
  plotChart({ xLabel: "seconds to assemble and solve", yLabel: "relative H1 error", logarithmic: true, series }),
);

/** A result as one page that needs no other file, and runs no script. */
import { escapeMarkup } from "../markup.ts";
import { datasetOf, type Drawable } from "../mesh/dataset.ts";
import { anyObject, check } from "../options.ts";
import { type Chart, plotChart } from "../plot/chart.ts";
import { type PlotOptions, plotSvg } from "../plot/field.ts";
import { describeMesh, type Line, reportLines } from "./report.ts";
import { summariseMesh, type Summary } from "./summary.ts";

/** Anything that can be drawn. A run also brings its figures, curve and title. */
export type Reportable = Drawable & {
  readonly summary?: Summary;
  readonly chart?: Chart;
  readonly title?: string;
  readonly warnings?: readonly string[];
};

const STYLE = `
body { max-width: 50rem; margin: 2rem auto; padding: 0 1rem; font: 1rem/1.5 system-ui, sans-serif; color: #1f2430; background: #fff }
h1, td, li { overflow-wrap: anywhere }
h2 { font-size: 1.1rem; margin-top: 2rem }
figure { margin: 0 }
figcaption, th, footer { color: #59617a; font-weight: normal }
svg { max-width: 100%; height: auto }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: 0.35rem 1rem 0.35rem 0; border-top: 1px solid #dde1ea; text-align: left; vertical-align: top }
th { white-space: nowrap }
footer { margin-top: 2rem; font-size: 0.85rem }`;

function figure(svg: string, caption: string): string {
  const text = escapeMarkup(caption);
  return `<figure>${svg.replace("<svg ", () => `<svg aria-label="${text}" `)}<figcaption>${text}</figcaption></figure>`;
}

function row([label, text]: Line): string {
  return `<tr><th scope="row">${escapeMarkup(label)}</th><td>${escapeMarkup(text)}</td></tr>`;
}

/** A self-contained HTML report with the picture and the figures. The options are those of `plotSvg`. */
export function writeHtml(source: Reportable, options: PlotOptions = {}): string {
  const dataset = datasetOf(source),
    { summary, chart } = source,
    { mesh, outline = mesh } = dataset;
  check("options", anyObject, options);
  const picture = plotSvg(dataset, { ...options, title: undefined }),
    title = escapeMarkup(String(options.title ?? source.title ?? "Polytopal result")),
    { tags } = outline,
    { warnings } = summary ?? { warnings: source.warnings ?? outline.warnings };
  const lines: Line[] = [
    ...(summary ? reportLines(summary) : [["mesh", describeMesh(summariseMesh(outline))] as const]),
    ...(tags.length > 0 ? [["tags", tags.join(", ")] as const] : []),
    ...warnings.map((warning) => ["warning", warning] as const),
  ];
  return [
    '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`,
    `<title>${title}</title>\n<style>${STYLE}\n</style>\n<h1>${title}</h1>`,
    figure(picture, `${options.field ?? dataset.pictured ?? "The mesh"}, on ${outline.cellCount} cells`),
    "<h2>Figures</h2>\n<table>",
    ...lines.map(row),
    "</table>",
    ...(chart ? ["<h2>History</h2>", figure(plotChart(chart), `${chart.yLabel} against ${chart.xLabel}`)] : []),
    "<footer>Computed with Polytopal</footer>\n</html>\n",
  ].join("\n");
}

import { anything, checked, flag, group, listOf, optional, type Shape, text } from "../options.ts";
import { INK, label, pixels, shortNumber, svgDocument } from "./svg.ts";

export interface Series {
  readonly name: string;
  readonly points: readonly (readonly [x: number, y: number])[];
}

export interface Chart {
  readonly xLabel: string;
  readonly yLabel: string;
  /** Whether both axes are logarithmic. Default false. */
  readonly logarithmic?: boolean;
  readonly series: readonly Series[];
}

const shape: Shape<Chart> = {
  xLabel: text,
  yLabel: text,
  logarithmic: optional(flag),
  series: listOf(group({ name: text, points: listOf(listOf(anything, 2, 2)) })),
};

/** Okabe and Ito's palette, for colour-blind readers. */
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
const LEFT = 76,
  RIGHT = 560,
  TOP = 36,
  BOTTOM = 400;

/** Round ticks that enclose the values, and the map from a value to the picture. */
function axis(
  values: number[],
  isLogarithmic: boolean,
  from: number,
  to: number,
): { ticks: number[]; place: (value: number) => number } {
  const scaled = values.length === 0 ? [0] : isLogarithmic ? values.map(Math.log10) : values;
  const low = scaled.reduce((a, b) => Math.min(a, b)),
    high = scaled.reduce((a, b) => Math.max(a, b)),
    rough = (high - low || 1) / 6;
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = isLogarithmic ? Math.ceil(rough) : unit * ([1, 2, 5].find((factor) => factor * unit >= rough) ?? 10);
  const first = Math.floor(low / step),
    count = Math.max(1, Math.ceil(high / step) - first);
  return {
    ticks: Array.from({ length: count + 1 }, (_, k) =>
      isLogarithmic ? 10 ** ((first + k) * step) : (first + k) * step,
    ),
    place: (value) =>
      pixels(from + ((to - from) * ((isLogarithmic ? Math.log10(value) : value) / step - first)) / count),
  };
}

/** Curves with a legend, as SVG. */
export function plotChart(chart: Chart): string {
  const { xLabel, yLabel, logarithmic: isLogarithmic = false, series } = checked("plotChart", shape, chart);
  const curves = series.map(({ points }) =>
    points.filter((point) => point.every((value) => Number.isFinite(value) && (!isLogarithmic || value > 0))),
  );
  const x = axis(
      curves.flat().map((point) => point[0]),
      isLogarithmic,
      LEFT,
      RIGHT,
    ),
    y = axis(
      curves.flat().map((point) => point[1]),
      isLogarithmic,
      BOTTOM,
      TOP,
    );
  const grid = [
    ...x.ticks.map((tick) => `M${x.place(tick)} ${TOP}V${BOTTOM}`),
    ...y.ticks.map((tick) => `M${LEFT} ${y.place(tick)}H${RIGHT}`),
  ];
  return svgDocument(760, BOTTOM + 56, [
    `<path stroke="${INK}" stroke-opacity=".15" d="${grid.join("")}"/>`,
    ...x.ticks.map((tick) => label(x.place(tick), BOTTOM + 20, shortNumber(tick), "middle")),
    ...y.ticks.map((tick) => label(LEFT - 8, y.place(tick) + 4, shortNumber(tick), "end")),
    label((LEFT + RIGHT) / 2, BOTTOM + 44, xLabel, "middle"),
    label(LEFT, TOP - 14, yLabel),
    ...curves.flatMap((points, k) => {
      const colour = COLOURS[k % COLOURS.length],
        row = TOP + 8 + 20 * k;
      const style = `fill="none" stroke="${colour}" stroke-width="2"${k < COLOURS.length ? "" : ' stroke-dasharray="5 3"'}`;
      return [
        `<polyline ${style} points="${points.map(([u, v]) => `${x.place(u)},${y.place(v)}`).join(" ")}"/>`,
        ...points.map(([u, v]) => `<circle cx="${x.place(u)}" cy="${y.place(v)}" r="3" fill="${colour}"/>`),
        `<path ${style} d="M${RIGHT + 16} ${row}h22"/>`,
        label(RIGHT + 44, row + 4, series[k].name),
      ];
    }),
  ]);
}

import { box, difference, disk, type Example } from "./example.ts";

export const LARGE_STRAINS: readonly Example[] = [
  {
    id: "rubber",
    title: "Stretched rubber",
    method: "Neo-Hookean solid",
    about: "A strip with two holes is pulled to one and a half times its length, and drawn to scale.",
    problem: {
      mesh: {
        type: "voronoi",
        domain: difference(box([0, 0], [2, 1]), disk([0.65, 0.6], 0.2), disk([1.35, 0.4], 0.2)),
        cells: 800,
      },
      element: "meanValue",
      physics: { type: "neoHookean", young: 3, poisson: 0.48, meanDilation: true },
      boundary: [
        { on: "left", clamped: true },
        { on: "right", value: [1, 0] },
      ],
      analysis: { type: "static", steps: 8 },
    },
  },
  {
    id: "plastic",
    title: "Yielding bar",
    method: "Plasticity, partitioned elements",
    about: "Bands of plastic strain join two notches, on cells of any shape.",
    look: { field: "plasticStrain" },
    problem: {
      mesh: {
        type: "recursive",
        domain: difference(box([0, 0], [3, 1]), disk([1.15, 0], 0.18), disk([1.85, 1], 0.18)),
        cells: 700,
      },
      element: "partitioned",
      physics: {
        type: "plasticity",
        young: 72e3,
        poisson: 0.3,
        yieldStress: 140,
        hardeningStrain: 0.1,
        hardeningExponent: 0.2,
        meanDilation: true,
      },
      boundary: [
        { on: "left", value: [0, null] },
        { at: [0, 0], value: [0, 0] },
        { on: "right", value: [0.06, null] },
      ],
      analysis: { type: "static", steps: 10 },
    },
  },
];

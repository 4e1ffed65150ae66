import type { ProblemFile } from "polytopal";
import { box, difference, disk, type Example } from "./example.ts";

const SQUARE = box([0, 0], [1, 1]),
  STRIP = box([0, 0], [2, 1]);
const L_SHAPE = {
  type: "polygon",
  points: [
    [0, 0],
    [1, 0],
    [1, 1],
    [-1, 1],
    [-1, -1],
    [0, -1],
  ],
};

/** Poisson's equation, with the source and the boundary values that give this solution. */
const manufactured = (exact: string): ProblemFile => ({
  physics: { type: "diffusion", conductivity: 1 },
  exact,
  manufactured: true,
});

export const FIELDS: readonly Example[] = [
  {
    id: "darts",
    title: "Non-convex cells",
    method: "Mean value coordinates",
    about: "Two cells in three are darts. Type any exact solution, and the source is derived from it.",
    problem: {
      mesh: { type: "tiling", pattern: "darts", domain: STRIP, divisions: [24, 12] },
      element: "meanValue",
      ...manufactured("sin(2*pi*x) * cos(pi*y)"),
    },
  },
  {
    id: "entropy",
    title: "Cooled block",
    method: "Maximum entropy",
    about: "A block makes heat, and two channels carry it away.",
    problem: {
      mesh: {
        type: "voronoi",
        domain: difference(STRIP, disk([0.55, 0.4], 0.17), disk([1.35, 0.62], 0.22)),
        cells: 1200,
      },
      element: "maxEntropy",
      physics: { type: "diffusion", conductivity: 1, source: "100 * x" },
      boundary: [{ on: "hole", robin: { coefficient: 50, ambient: 20 } }],
    },
  },
  {
    id: "transient",
    title: "Spreading heat",
    method: "Time stepping",
    about: "A torch circles over a cold disc. The picture is of the end, and the plot follows two probes.",
    problem: {
      mesh: { type: "voronoi", domain: disk([0, 0], 1), cells: 1500 },
      element: "vem",
      physics: {
        type: "diffusion",
        conductivity: 0.01,
        source: "100 * exp(-60 * ((x - 0.6*cos(t))^2 + (y - 0.6*sin(t))^2))",
      },
      boundary: [{ on: "boundary", value: 0 }],
      analysis: { type: "transient", end: 5.5, steps: 80 },
      probes: [
        [0, 0.6],
        [-0.6, 0],
      ],
    },
  },
  {
    id: "serendipity",
    title: "Quadratic honeycomb",
    method: "Serendipity elements",
    about: "A node on each edge lifts barycentric coordinates to second order.",
    look: { isDeformed: true },
    problem: {
      mesh: { type: "tiling", pattern: "honeycomb", domain: SQUARE, divisions: 16 },
      element: "serendipity",
      ...manufactured("exp(-25 * ((x - 0.5)^2 + (y - 0.5)^2))"),
    },
  },
  {
    id: "zipped",
    title: "Waves on few cells",
    method: "Zipped elements",
    about: "Raise the order, and watch the rates follow.",
    problem: {
      mesh: { type: "voronoi", domain: STRIP, cells: 200 },
      element: { type: "zipped", order: 4 },
      ...manufactured("sin(8*x + 3*sin(5*y))"),
    },
  },
  {
    id: "drum",
    title: "L-shaped drum",
    method: "Polygonal splines",
    about: "The lowest eigenvalue tends to 9.6397 (Fox, Henrici and Moler 1967).",
    look: { isDeformed: true },
    problem: {
      mesh: { type: "voronoi", domain: L_SHAPE, cells: 200 },
      element: { type: "spline", order: 3 },
      physics: { type: "diffusion", conductivity: 1 },
      boundary: [{ on: "boundary", value: 0 }],
      analysis: { type: "modes", count: 6 },
    },
  },
  {
    id: "trapezoids",
    title: "Distorted quadrilaterals",
    method: "Direct serendipity",
    about: "Built on the cell itself, these elements keep their rates where mapped serendipity elements lose them.",
    problem: {
      mesh: { type: "tiling", pattern: "trapezoids", domain: STRIP, divisions: [24, 12] },
      element: { type: "directSerendipity", order: 3 },
      ...manufactured("sin(3*x^2) * sin(pi*y)"),
    },
  },
  {
    id: "aquifer",
    title: "Groundwater flow",
    method: "Direct mixed elements",
    about: "Darcy flow finds the channels of an uneven aquifer. The water balances in every cell.",
    look: { field: "flux" },
    problem: {
      mesh: { type: "voronoi", domain: STRIP, cells: 600 },
      element: { type: "directMixed", order: 1 },
      physics: { type: "diffusion", conductivity: "exp(2 * sin(9*y + 2*sin(4*x)) * cos(2*x))" },
      boundary: [
        { on: "left", value: 1 },
        { on: "right", value: 0 },
      ],
      probes: [[1, 0.5]],
    },
  },
  {
    id: "dpg",
    title: "Sharp front",
    method: "Adaptive DPG",
    about: "The discontinuous Petrov–Galerkin method brings its own error estimate, which steers the mesh.",
    problem: {
      mesh: { type: "voronoi", domain: STRIP, cells: 40 },
      element: { type: "dpg", order: 2 },
      ...manufactured("tanh(25 * (hypot(x - 0.2, y + 0.2) - 1))"),
      analysis: { type: "adaptive", maxUnknowns: 12_000 },
    },
  },
  {
    id: "differences",
    title: "Scattered nodes",
    method: "Voronoi differences",
    about: "A flux balance on each node's Voronoi cell is a finite difference scheme for any cloud of points.",
    problem: {
      mesh: { type: "triangle", domain: disk([0, 0], 1), cells: 3000, smoothing: 2 },
      element: "voronoiDifferences",
      ...manufactured("cos(7 * (x^2 + y^2)) + x"),
    },
  },
];

import { box, difference, disk, type Example } from "./example.ts";

const CUBE = box([0, 0, 0], [1, 1, 1]);

export const POLYHEDRA: readonly Example[] = [
  {
    id: "twist",
    title: "Twisted bar",
    method: "Harmonic polyhedra",
    about: "Voronoi polyhedra in torsion. Drag to turn the bar, and clip it to see the cells inside.",
    look: { isDeformed: true },
    problem: {
      mesh: { type: "voronoi", domain: box([0, -0.5, -0.5], [3, 0.5, 0.5]), cells: 500 },
      element: "harmonic",
      physics: { type: "elasticity", young: 100, poisson: 0.3 },
      boundary: [
        { on: "left", clamped: true },
        { on: "right", traction: [0, "-6 * z", "6 * y"] },
      ],
    },
  },
  {
    id: "grains",
    title: "Heated grains",
    method: "Virtual elements in 3D",
    about: "A cube of Voronoi cells, cut open along their faces.",
    look: { kept: 0.6 },
    problem: {
      mesh: { type: "voronoi", domain: CUBE, cells: 1000 },
      element: "vem",
      physics: { type: "diffusion", conductivity: 1 },
      exact: "sin(2.5*x) * sin(2.5*y) * sin(pi*z)",
      manufactured: true,
    },
  },
  {
    id: "pipe",
    title: "Pipe under pressure",
    method: "Wachspress prisms",
    about: "A plane Voronoi mesh, extruded into prisms.",
    problem: {
      mesh: {
        type: "extruded",
        mesh: { type: "voronoi", domain: difference(disk([0, 0], 1), disk([0, 0], 0.55)), cells: 200 },
        height: 1.2,
        layers: 5,
      },
      element: "wachspress",
      physics: { type: "elasticity", young: 210e3, poisson: 0.3 },
      boundary: [
        { on: "back", clamped: true },
        { on: "hole", pressure: 50 },
      ],
    },
  },
  {
    id: "hexahedra",
    title: "Distorted bricks",
    method: "Direct serendipity in 3D",
    about: "Hexahedra with flat faces, at second order with 20 nodes each.",
    problem: {
      mesh: { type: "tiling", pattern: "frusta", domain: CUBE, divisions: 6 },
      element: { type: "directSerendipity", order: 2 },
      physics: { type: "diffusion", conductivity: 1 },
      exact: "cos(pi*x) * cos(pi*y) * cos(pi*z)",
      manufactured: true,
    },
  },
];

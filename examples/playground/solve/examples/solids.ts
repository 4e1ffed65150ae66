import { box, difference, disk, type Example, union } from "./example.ts";

export const SOLIDS: readonly Example[] = [
  {
    id: "bracket",
    title: "Lightened bracket",
    method: "Virtual elements",
    about: "A steel bracket on Voronoi cells, clamped on the left and loaded through its eye.",
    look: { isDeformed: true },
    problem: {
      mesh: {
        type: "voronoi",
        cells: 1500,
        domain: difference(
          union(
            {
              type: "polygon",
              points: [
                [0, -1],
                [4, -0.55],
                [4, 0.55],
                [0, 1],
              ],
              tags: [null, null, null, "wall"],
            },
            disk([4, 0], 0.6),
          ),
          disk([0.95, 0], 0.48),
          disk([2.05, 0], 0.4),
          disk([3, 0], 0.3),
          disk([4, 0], 0.28, { tag: "eye" }),
        ),
      },
      element: { type: "vem", order: 2 },
      physics: { type: "elasticity", young: 210e3, poisson: 0.3 },
      boundary: [
        { on: "wall", clamped: true },
        { on: "eye", traction: [0, -10] },
      ],
      probes: [[4.5, 0]],
    },
  },
  {
    id: "inclusions",
    title: "Stiff inclusions",
    method: "Wachspress coordinates",
    about: "Three hard fibres in a soft matrix draw the load to themselves. The mesh follows each interface.",
    problem: {
      mesh: {
        type: "voronoi",
        cells: 2500,
        domain: union(
          box([0, 0], [3, 1.5]),
          ...[
            [0.7, 0.55],
            [1.5, 0.95],
            [2.3, 0.6],
          ].map((centre) => disk(centre, 0.3, { region: "fibre" })),
        ),
      },
      element: "wachspress",
      physics: { type: "elasticity", young: 3e3, poisson: 0.35, regions: { fibre: { young: 70e3, poisson: 0.2 } } },
      boundary: [
        { on: "left", value: [0, null] },
        { at: [0, 0], value: [0, 0] },
        { on: "right", traction: [10, 0] },
      ],
    },
  },
  {
    id: "crack",
    title: "Edge crack",
    method: "Adaptive quadtree, J integral",
    about:
      "The mesh refines itself towards the tip. A hanging node is one more vertex of a polygon. Scroll to zoom in.",
    look: { isDeformed: true },
    problem: {
      mesh: {
        type: "quadtree",
        domain: box([0, -0.5], [2, 0.5], {
          slits: [
            {
              points: [
                [0, 0],
                [1, 0],
              ],
            },
          ],
        }),
        divisions: [16, 8],
      },
      element: "laplace",
      physics: { type: "elasticity", young: 70e3, poisson: 0.33 },
      boundary: [
        { on: "right", clamped: true },
        { on: ["top", "bottom"], pressure: -1 },
      ],
      analysis: { type: "adaptive", maxUnknowns: 8000 },
      cracks: [{ tip: [1, 0] }],
    },
  },
  {
    id: "meshless",
    title: "Plate with a hole",
    method: "Natural elements",
    about: "A quarter of a plate in tension. Sibson's interpolant needs only the nodes and the boundary.",
    problem: {
      mesh: {
        type: "triangle",
        domain: difference(box([0, 0], [5, 3]), disk([0, 0], 1)),
        cells: 2000,
        size: "hypot(x, y)",
      },
      element: "naturalNeighbor",
      physics: { type: "elasticity", young: 1000, poisson: 0.3 },
      boundary: [
        { on: "left", value: [0, null] },
        { on: "bottom", value: [null, 0] },
        { on: "right", traction: [1, 0] },
      ],
    },
  },
  {
    id: "plate",
    title: "Vibrating plate",
    method: "Farin's C¹ interpolant",
    about: "The modes of a clamped circular plate. Pick another under Field.",
    look: { field: "mode4", isDeformed: true },
    problem: {
      mesh: { type: "triangle", domain: disk([0, 0], 1), cells: 500 },
      element: { type: "naturalNeighbor", interpolant: "farin" },
      physics: { type: "plate", rigidity: 1, poisson: 0.3, density: 1 },
      boundary: [{ on: "boundary", clamped: true }],
      analysis: { type: "modes", count: 6 },
    },
  },
];

import { consistencyErrors, tilingMesh, type TilingOptions, vem, voronoiMesh, wachspress } from "../../src/index.ts";
import { unitSquare } from "../support/meshes.ts";
import { poissonErrors } from "../support/poisson.ts";
import { above, below, near, type Paper, rate } from "./paper.ts";

const SCHEMES = {
  VEM: vem(),
  PFEM: wachspress({ integration: "plain", quadrature: { points: 1 } }),
  "PFEM-VEM": wachspress({ quadrature: { points: 1 } }),
};

const tiling = (pattern: TilingOptions["pattern"], distortion = {}, divisions = 8) =>
  tilingMesh({ domain: unitSquare, divisions, pattern, ...distortion });
const deformed = (n: number) => tiling("hexagons", { wave: 0.1 }, n);
const families = () => ({
  "smooth quadrilaterals": tiling("quadrilaterals", { wave: 0.1 }),
  "random quadrilaterals": tiling("quadrilaterals", { jitter: 0.2 }),
  "skewed quadrilaterals": tiling("quadrilaterals", { skew: 0.9 }),
  "smooth hexagons": deformed(8),
  "tilted hexagons": tiling("hexagons"),
  "regular hexagons": tiling("honeycomb"),
  octagons: tiling("octagons"),
  Voronoi: voronoiMesh({ domain: unitSquare, cells: 64 }),
});

// prettier-ignore
const TABLES_6_AND_7 = {
  VEM: [[8.71e-2, 2.95e-2, 8.52e-3], [2.44e-1, 1.36e-1, 7.02e-2]],
  PFEM: [[6.28e-2, 1.91e-2, 5.16e-3], [2.4e-1, 1.34e-1, 6.98e-2]],
  "PFEM-VEM": [[5.09e-2, 1.48e-2, 3.96e-3], [2.43e-1, 1.35e-1, 7.01e-2]],
};

export const paper: Paper = {
  citation:
    "Manzini, Russo and Sukumar (2014), New perspectives on polygonal and polyhedral finite element methods: in the plane",
  notes: [
    "The cross product in (2.11) must be signed, or mean value coordinates lose linear precision in non-convex polygons.",
    "The meshes are not published. Ours are of the same kinds, and those of Tables 6 and 7 have the same numbers of nodes.",
    "PFEM is `wachspress` with plain one-point quadrature, and PFEM-VEM the same, projected. Our VEM integrates its load on the fan.",
  ],
  experiments: [
    {
      name: "Patch test and diagnostics on eight mesh families, Tables 1 and 2",
      run: () =>
        Object.entries(SCHEMES).flatMap(([name, element]) => {
          const meshes = Object.values(families()),
            h1 = meshes.map((mesh) => poissonErrors(mesh, element, "1 - 2*x - 3*y").relativeH1);
          const defects = meshes.map((mesh) => consistencyErrors({ mesh, element }));
          const force = defects.map((each) => Math.max(...each.force)),
            energy = defects.map((each) => Math.max(...each.energy));
          return [
            ...(name === "PFEM"
              ? [
                  above("PFEM: least H1", Math.min(...h1), 1e-5, "it fails"),
                  above("PFEM: least ‖K N − R‖", Math.min(...force), 1e-6),
                ]
              : [
                  below(`${name}: largest H1`, Math.max(...h1), 1e-12),
                  below(`${name}: largest ‖K N − R‖`, Math.max(...force), 1e-14),
                ]),
            below(`${name}: largest ‖Nᵀ(K N − R)‖`, Math.max(...energy), 1e-15),
          ];
        }),
    },
    {
      name: "Patch test on 13124 nodes, Table 3",
      run: () =>
        (["VEM", "PFEM-VEM"] as const).map((name) =>
          below(`${name}: H1`, poissonErrors(deformed(80), SCHEMES[name], "1 - 2*x - 3*y").relativeH1, 1e-12),
        ),
    },
    {
      name: "Convergence, Tables 6 and 7",
      run: () =>
        Object.entries(TABLES_6_AND_7).flatMap(([name, [l2, h1]]) => {
          const sizes = [5, 10, 20, 40, 80],
            meshes = sizes.map(deformed);
          const errors = meshes.map((mesh) =>
            poissonErrors(mesh, SCHEMES[name as keyof typeof SCHEMES], "16*x*y*(1-x)*(1-y)"),
          );
          const fine = errors.slice(2),
            widths = sizes.slice(2).map((n) => 1 / n);
          return [
            ...l2.flatMap((value, k) => [
              near(`${name}, ${meshes[k].vertexCount} nodes: L2`, errors[k].relativeL2, value, 0.4),
              near(`${name}, ${meshes[k].vertexCount} nodes: H1`, errors[k].relativeH1, h1[k], 0.4),
            ]),
            ...(name === "PFEM"
              ? []
              : [
                  rate(
                    `${name}: L2 rate`,
                    widths,
                    fine.map((e) => e.l2),
                    2,
                  ),
                  rate(
                    `${name}: H1 rate`,
                    widths,
                    fine.map((e) => e.h1),
                    1,
                  ),
                ]),
          ];
        }),
    },
  ],
};

import { diffusion, type Mesh, solve, splitMesh, wachspress } from "../../src/index.ts";
import { solidFamilies, solidTiling } from "../support/solids.ts";
import { above, below, type Paper, rate } from "./paper.ts";

const LINEAR = "1 - 3*x + 4*y - 5*z";
const cut = (n: number) => splitMesh({ mesh: solidTiling("tetrahedra", 0.15)(n) });

function errors(mesh: Mesh, exact: string, integration: "plain" | "projected") {
  return solve({
    mesh,
    element: wachspress({ integration }),
    physics: diffusion(),
    exact,
    manufactured: true,
  }).errors();
}

export const paper: Paper = {
  citation:
    "Manzini, Russo and Sukumar (2014), New perspectives on polygonal and polyhedral finite element methods: the tests in 3D",
  notes: [
    "The paper's tetrahedra cannot be recovered, so the hexahedra are cut from a jittered grid of n³ bricks with six tetrahedra each.",
    "The paper's plain quadrature stalls near 9e-3 on such hexahedra. Ours is symmetric and they are all affine images of one, so its errors cancel there; Voronoi cells show the stall instead.",
    "We add a stabilisation that grows with the rule's defect, without which the projected element does not converge on Voronoi cells.",
  ],
  experiments: [
    {
      name: "Patch test (Table 8)",
      run: () => [
        below("hexahedra cut from tetrahedra, projected: H1", errors(cut(2), LINEAR, "projected").relativeH1, 1e-12),
        ...[2, 4].flatMap((n) => [
          below(
            `${n ** 3} Voronoi cells, projected: H1`,
            errors(solidFamilies.voronoi(n), LINEAR, "projected").relativeH1,
            1e-12,
          ),
          above(
            `${n ** 3} Voronoi cells, plain: H1 stalls`,
            errors(solidFamilies.voronoi(n), LINEAR, "plain").relativeH1,
            1e-3,
          ),
        ]),
      ],
    },
    {
      name: "Convergence (Table 9)",
      isSlow: true,
      run() {
        const runs = [4, 8].map((n) => errors(cut(n), "64*x*y*z*(1-x)*(1-y)*(1-z)", "projected")),
          sizes = [1 / 4, 1 / 8];
        return [
          rate(
            "projected: L2",
            sizes,
            runs.map((run) => run.relativeL2),
            2,
          ),
          rate(
            "projected: H1",
            sizes,
            runs.map((run) => run.relativeH1),
            1,
          ),
        ];
      },
    },
  ],
};

/** The residual estimator of the error in the energy norm, for any element in the plane. */
import { field, type Field } from "../../expression/field.ts";
import { listAt, sequence } from "../../lists.ts";
import { cellCentres, type Mesh } from "../../mesh/mesh.ts";
import type { Material } from "../../physics/physics.ts";
import { balanceOf, conormalOf, materialFields } from "../conormal.ts";
import type { Solution } from "../solution.ts";
import { jumpsOf } from "./jumps.ts";

export interface Estimate {
  /** The square of each cell's indicator. */
  readonly squares: Float64Array;
  /** The square of the same measure of the solution itself. */
  readonly scale: number;
}

const PURPOSE = "the residual estimator";

/** The conductivity or Young's modulus at each cell's centre. */
export function cellModuli(solution: Solution, centres: Float64Array): Float64Array {
  const count = centres.length / 2;
  const diagonal = (material: Material): Field[] => [0, -1].map((k) => material.modulus.at(k) as Field);
  const pairs = materialFields(solution, sequence(count), centres, 2, diagonal);
  return Float64Array.from({ length: count }, (_, cell) => (pairs[2 * cell] + pairs[2 * cell + 1]) / 2);
}

/** Per cell, the mean of |f − c u + ∇·σ|² between the centre and the vertices, with central differences of σ. */
function interiorResiduals(solution: Solution, centres: Float64Array): Float64Array {
  const { model, components } = solution,
    { mesh } = model.basis,
    STEPS = [
      [1, 0],
      [-1, 0],
      [0, 1],
      [0, -1],
    ];
  const owners: number[] = [],
    points: number[] = [],
    stencils: number[] = [];
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    // Meshless fluxes may jump inside a triangle; the longest step that stays in it takes their mean divergence.
    const width = (facet: number): number => widthAcross(mesh, facet, centres[2 * cell], centres[2 * cell + 1]);
    const step = model.basis.isMeshless
      ? Math.min(...Array.from(listAt(mesh.cellFacets, cell), width)) / 4.1
      : 1e-3 * Math.sqrt(mesh.cellMeasure(cell));
    for (const vertex of listAt(mesh.cells, cell)) {
      const [x, y] = [0, 1].map((k) => (centres[2 * cell + k] + mesh.vertices[2 * vertex + k]) / 2);
      owners.push(cell);
      points.push(x, y);
      for (const [dx, dy] of STEPS) stencils.push(x + dx * step, y + dy * step);
    }
  }
  const sampled = solution.sample(
    Int32Array.from(owners.flatMap((cell) => STEPS.map(() => cell))),
    Float64Array.from(stencils),
  );
  const sigma = conormalOf(sampled, 2),
    u = sampled[model.equation.name].values,
    means = new Float64Array(mesh.cellCount);
  const data = materialFields(
    solution,
    Int32Array.from(owners),
    Float64Array.from(points),
    components + 1,
    (material) => {
      const { source, reaction = field("0", 0) } = balanceOf(model, material, PURPOSE);
      return [...source, reaction];
    },
  );
  owners.forEach((cell, i) => {
    for (let c = 0; c < components; c++) {
      const at = (s: number): number => (4 * i + s) * components + c;
      const divergence =
        (sigma[2 * at(0)] - sigma[2 * at(1)]) / (stencils[8 * i] - stencils[8 * i + 2]) +
        (sigma[2 * at(2) + 1] - sigma[2 * at(3) + 1]) / (stencils[8 * i + 5] - stencils[8 * i + 7]);
      const residual =
        data[i * (components + 1) + c] -
        (data[i * (components + 1) + components] * (u[at(0)] + u[at(1)])) / 2 +
        divergence;
      means[cell] += residual ** 2 / (mesh.cells.offsets[cell + 1] - mesh.cells.offsets[cell]);
    }
  });
  return means;
}

/** A cell's width across one of its edges: twice the distance from its centre to the edge's line. */
function widthAcross({ vertices: xy, facets }: Mesh, facet: number, x: number, y: number): number {
  const a = 2 * facets.items[2 * facet],
    b = 2 * facets.items[2 * facet + 1],
    ex = xy[b] - xy[a],
    ey = xy[b + 1] - xy[a + 1];
  return (2 * Math.abs(ex * (y - xy[a + 1]) - ey * (x - xy[a]))) / Math.sqrt(ex * ex + ey * ey);
}

/**
 * On rectangles of width h, an error of odd order p shows in the jumps, as η² = h ‖jump‖² / 8 (2p + 1), and one of even
 * order inside, as η² = h² ‖r‖² / 2p (p + 1)(2p + 1). Linear elements need only the jumps, but for meshless
 * ones, which have none between their cells.
 */
export function residualEstimate(solution: Solution): Estimate {
  // Throws for a material that has no strong form.
  for (const material of solution.model.equation.materials) balanceOf(solution.model, material, PURPOSE);
  const { mesh, order: p } = solution.model.basis,
    centres = cellCentres(mesh),
    { offsets, items } = mesh.cellFacets;
  const moduli = cellModuli(solution, centres),
    { normal, tangential, meanSquares } = jumpsOf(solution);
  const inside = p > 1 || solution.model.basis.isMeshless ? interiorResiduals(solution, centres) : undefined;
  let scale = 0;
  const squares = moduli.map((modulus, cell) => {
    const area = mesh.cellMeasure(cell);
    let jumps = 0;
    for (let k = offsets[cell]; k < offsets[cell + 1]; k++) {
      // Across an interface, the stiffer side takes up a jump in flux with little energy, and the softer one in slope.
      const facet = items[k],
        other = mesh.facetCells[2 * facet] + mesh.facetCells[2 * facet + 1] - cell,
        beyond = other < 0 ? modulus : moduli[other];
      const energy = (2 * (normal[facet] + tangential[facet] * modulus * beyond)) / (modulus + beyond);
      jumps += energy * widthAcross(mesh, facet, centres[2 * cell], centres[2 * cell + 1]);
    }
    scale += (area * meanSquares[cell]) / modulus;
    return (
      jumps / (8 * (2 * p + 1)) +
      (inside ? (area * area * inside[cell]) / (modulus * 2 * p * (p + 1) * (2 * p + 1)) : 0)
    );
  });
  return { squares, scale };
}

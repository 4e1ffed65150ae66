/** The volumes on which a solution balances, and what flows between them. */
import { PolytopalError } from "../../errors.ts";
import { pick } from "../../geometry/points.ts";
import { indicesWhere, sequence } from "../../lists.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { check } from "../../options.ts";
import { PIECES } from "../../space/control-volumes.ts";
import { Constraints } from "../constraints.ts";
import { type Solution, solutionOption } from "../solution.ts";
import { computeNetOutflows, nodeOfPiece, segmentNodes } from "./flows.ts";
import { pieceMesh } from "./pieces.ts";

export interface FluxNetwork {
  /** A flat position for each volume: the node of a control volume, or the centre of a cell. */
  readonly positions: Float64Array;
  readonly measures: Float64Array;
  /** Two volumes for each interface, and the flux from the first to the second. */
  readonly pairs: Int32Array;
  readonly fluxes: Float64Array;
  /** The net source in each volume. */
  readonly supplies: Float64Array;
  /** Where flow crosses the boundary: the volume, a flat position and the flux out. */
  readonly openings: { readonly volumes: Int32Array; readonly positions: Float64Array; readonly fluxes: Float64Array };
  /** The volumes are made of this mesh's cells, each of which has its owner. */
  readonly mesh: Mesh;
  readonly owners: Int32Array;
}

/** A point for each item, flat. */
function flatPoints(items: Int32Array, dimension: number, pointOf: (item: number) => ArrayLike<number>): Float64Array {
  const points = new Float64Array(items.length * dimension);
  items.forEach((item, k) => points.set(pointOf(item), k * dimension));
  return points;
}

function cellNetwork(solution: Solution): FluxNetwork {
  const { mesh } = solution,
    { facetCells, boundaryFacets, dimension } = mesh,
    all = solution.facetFluxes(),
    owners = sequence(mesh.cellCount);
  const inner = indicesWhere(mesh.facetCount, (facet) => facetCells[2 * facet + 1] >= 0);
  const pairs = sequence(2 * inner.length).map((k) => facetCells[2 * inner[k >> 1] + (k & 1)]),
    fluxes = Float64Array.from(inner, (facet) => all[facet]);
  const supplies = computeNetOutflows(mesh.cellCount, pairs, fluxes);
  for (const facet of boundaryFacets) supplies[facetCells[2 * facet]] += all[facet];
  const openings = {
    volumes: boundaryFacets.map((facet) => facetCells[2 * facet]),
    positions: flatPoints(boundaryFacets, dimension, (facet) => mesh.facetCentre(facet)),
    fluxes: Float64Array.from(boundaryFacets, (facet) => all[facet]),
  };
  const positions = flatPoints(owners, dimension, (cell) => mesh.cellCentre(cell));
  return {
    positions,
    measures: Float64Array.from(owners, (cell) => mesh.cellMeasure(cell)),
    pairs,
    fluxes,
    supplies,
    openings,
    mesh,
    owners,
  };
}

/** What leaves a volume through a support is the balance of its other flows. */
function nodeNetwork(solution: Solution, corner: number): FluxNetwork {
  const { model } = solution,
    { space } = model.basis,
    count = space.sharedCount,
    { fluxes, supplies, inflows } = solution.volumeFlows();
  const mesh = pieceMesh(solution.mesh, corner),
    pairs = segmentNodes(model),
    measures = new Float64Array(count);
  const owners = sequence(mesh.cellCount).map((piece) =>
    nodeOfPiece(model, Math.floor(piece / PIECES), piece % PIECES),
  );
  owners.forEach((node, piece) => (measures[node] += mesh.cellMeasure(piece)));
  const positions = space.positions().slice(0, 2 * count),
    outflows = computeNetOutflows(count, pairs, fluxes),
    { isFixed } = new Constraints(model);
  const volumes = indicesWhere(count, (node) => isFixed[node] === 1 || inflows[node] !== 0);
  const leaving = Float64Array.from(volumes, (node) =>
    isFixed[node] ? supplies[node] - outflows[node] : -inflows[node],
  );
  return {
    positions,
    measures,
    pairs,
    fluxes: fluxes.slice(),
    supplies: supplies.slice(),
    openings: { volumes, positions: pick(positions, 2, volumes), fluxes: leaving },
    mesh,
    owners,
  };
}

/** For a solution with `controlVolumes`, `directMixed` or `dpg`. */
export function fluxNetwork(solution: Solution): FluxNetwork {
  check("solution", solutionOption, solution);
  const { volumes, flux } = solution.model.basis;
  if (volumes) return nodeNetwork(solution, volumes.corner);
  if (flux) return cellNetwork(solution);
  throw new PolytopalError(
    "unsupported",
    `${solution.element.type} has no fluxes that balance; use directMixed, dpg or controlVolumes`,
  );
}

/** Direct serendipity elements on hexahedra with flat faces (Arbogast and Wang 2023). Their unknowns are nodal values. */
import { PolytopalError } from "../../errors.ts";
import { pick } from "../../geometry/points.ts";
import { minus, plus, pointAt, type Vector } from "../../geometry/vector.ts";
import { listAt } from "../../lists.ts";
import { isHexahedron } from "../../mesh/hexahedra.ts";
import { alternateVertices, orientHexahedra } from "../../mesh/logical-grid.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { convexityFault } from "../../mesh/solid-cells.ts";
import type { Basis, Trace } from "../../space/basis.ts";
import { squareRule, triangleRule, uploadRule } from "../../space/rules.ts";
import { cubeRule, tetrahedronRule } from "../../space/solid-rules.ts";
import { numberNodes, type Space } from "../../space/space.ts";
import { directHexahedraKernels } from "../../wasm/generated/direct-hexahedra.ts";
import type { Arena } from "../../wasm/heap.ts";
import type { Solid } from "./solid.ts";

/** In the order of Supplement in assembly/basis/direct-hexahedron.ts. */
export const SOLID_SUPPLEMENTS = ["smooth", "marching", "diamond"] as const;
export type SolidSupplement = (typeof SOLID_SUPPLEMENTS)[number];
export const HIGHEST_SOLID_ORDER = 6;

export function isSolidSupplement(name: string | undefined): name is SolidSupplement {
  return SOLID_SUPPLEMENTS.includes(name as SolidSupplement);
}

/** The lattice of the given degree on a triangle well inside a quadrilateral, which determines the polynomials of that degree. */
function faceLattice([a, b, c, d]: readonly Vector[], degree: number): number[] {
  const at = (u: number, v: number): Vector =>
    plus(plus(plus(a, minus(b, a), u * (1 - v)), minus(c, a), u * v), minus(d, a), (1 - u) * v);
  const origin = at(0.2, 0.2),
    [first, second] = [at(0.8, 0.35), at(0.35, 0.8)].map((corner) => minus(corner, origin)),
    points: number[] = [];
  for (let j = 0; j <= degree; j++)
    for (let i = 0; i + j <= degree; i++) points.push(...plus(plus(origin, first, i / degree), second, j / degree));
  return points;
}

/** The shared numbering, with each cell's and facet's corners in logical order. */
function orientedSpace(mesh: Mesh, order: number): Space {
  const perFace = order > 3 ? ((order - 2) * (order - 3)) / 2 : 0,
    corners = orientHexahedra("directSerendipity", mesh);
  const space = numberNodes(mesh, { vertex: 1, edge: order - 1, face: perFace, cell: order > 5 ? 1 : 0 });
  const { offsets } = space.cellNodes,
    items = space.cellNodes.items.slice(),
    positions = space.positions();
  const cornersOf = (cell: number): Int32Array => corners.subarray(8 * cell, 8 * cell + 8);
  for (let cell = 0; cell < mesh.cellCount; cell++) items.set(cornersOf(cell), offsets[cell]);
  for (let facet = 0; order > 4 && facet < mesh.facetCount; facet++) {
    const ring = Array.from(listAt(mesh.facets, facet), (vertex) => pointAt(mesh.vertices, vertex));
    positions.set(faceLattice(ring, order - 4), 3 * (space.sharedCount - (mesh.facetCount - facet) * perFace));
  }
  return {
    ...space,
    cellNodes: { offsets, items },
    positions: () => positions,
    facetNodes: (facet) => [
      ...cornersOf(mesh.facetCells[2 * facet]).filter((vertex) => listAt(mesh.facets, facet).includes(vertex)),
      ...Array.from(space.facetNodes(facet)).slice(4),
    ],
  };
}

/** `stiffnessDegree` is that of the quadrature rule for the stiffness; the other rules are two degrees higher. */
export function hexahedralBasis(
  mesh: Mesh,
  order: number,
  supplement: SolidSupplement,
  parity: number,
  stiffnessDegree: number = 2 * Math.max(order, 3) + 2,
): Basis {
  const space = orientedSpace(mesh, order),
    isSmooth = supplement === "smooth",
    degree = Math.max(order, 3);
  const isCentral =
    supplement === "diamond"
      ? alternateVertices("diamond supplements", mesh, parity)
      : new Int32Array(mesh.vertexCount);
  const recipe = (arena: Arena): [number, number, Float64Array, Int32Array] => [
    order,
    SOLID_SUPPLEMENTS.indexOf(supplement),
    arena.doublesOf(space.positions()),
    arena.intsOf(isCentral),
  ];
  const trace: Trace = {
    tabulate(arena) {
      const given = recipe(arena),
        rule = uploadRule(arena, (isSmooth ? squareRule : triangleRule)(2 * degree + 3));
      return (batch) => directHexahedraKernels().tabulateDirectFaces.job(batch, ...given, rule);
    },
    interpolate(facet) {
      const nodes = space.facetNodes(facet);
      return { nodes, points: pick(space.positions(), 3, nodes) };
    },
  };
  return {
    mesh,
    space,
    order,
    trace,
    tabulate(arena, purpose) {
      const given = recipe(arena),
        exactness = stiffnessDegree + (purpose === "stiffness" ? 0 : 2);
      const rule = uploadRule(arena, isSmooth ? cubeRule(exactness) : tetrahedronRule(exactness - 2));
      return (batch) => directHexahedraKernels().tabulateDirectHexahedra.job(batch, ...given, rule);
    },
  };
}

export function solidDirect(order: number, supplement: string | undefined, parity?: "even" | "odd"): Solid {
  if (parity && supplement !== "diamond")
    throw new PolytopalError("invalid-input", 'directSerendipity.parity applies only to the supplement "diamond"');
  return {
    objection: (mesh, cell) => (isHexahedron(mesh, cell) ? convexityFault(mesh, cell) : "is not a hexahedron"),
    discretise: (mesh) =>
      hexahedralBasis(mesh, order, isSolidSupplement(supplement) ? supplement : "smooth", Number(parity === "odd")),
    only: supplement === undefined ? undefined : [isSolidSupplement(supplement) ? 3 : 2, `supplement "${supplement}"`],
  };
}

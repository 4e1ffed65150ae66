import { PolytopalError, quote } from "../errors.ts";
import { invert } from "../geometry/dense.ts";
import { centroid, turn } from "../geometry/polygon.ts";
import { listAt } from "../lists.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { checked, integer, kind, type Kind, oneOf, optional, type Shape } from "../options.ts";
import type { Basis } from "../space/basis.ts";
import {
  bernsteinFunctions,
  type EdgeFunctions,
  edgeTrace,
  evenPlaces,
  hierarchicalFunctions,
  lagrangeFunctions,
  edgeFlags,
  uploadTraces,
} from "../space/edge-trace.ts";
import { numberNodes } from "../space/space.ts";
import { splineKernels } from "../wasm/generated/spline.ts";
import { type Element, needsConvex } from "./element.ts";
import { FAMILIES, type Family } from "./families.ts";
import { type FanQuadrature, fanQuadratureOption, needsFewVertices, polynomialCount } from "./high-order.ts";
import { checkQuadrature, polygonRule } from "./integration.ts";

/** In the order of SplineBasis in assembly/elements/spline.ts. */
const BASES = ["hierarchical", "bernstein", "nodal"] as const;

export interface SplineOptions {
  /** From 1 to 6. Default 2. */
  readonly order?: number;
  /** Default `wachspress`, the only one above order 2. */
  readonly coordinates?: Family;
  /** What the coefficients mean; the space is the same. `hierarchical`, the default, loses least to round-off. */
  readonly basis?: (typeof BASES)[number];
  /** `corrected` (the default) shifts the gradients so that the patch test is exact. */
  readonly integration?: "corrected" | "plain";
  /** Default: degree 2 · order + 2. */
  readonly quadrature?: FanQuadrature;
}

const shape: Shape<SplineOptions> = {
  order: optional(integer(1, 6)),
  coordinates: optional(oneOf(...FAMILIES)),
  basis: optional(oneOf(...BASES)),
  integration: optional(oneOf("corrected", "plain")),
  quadrature: fanQuadratureOption,
};

/** Three vertices that span a large triangle, by improving one at a time. */
function largeTriangle(xy: Float64Array, ring: Int32Array): number[] {
  const corners = [0, 1, 2].map((k) => ring[Math.floor((k * ring.length) / 3)]);
  for (let step = 0; step < 6; step++) {
    const k = step % 3,
      area = (vertex: number): number => turn(xy, vertex, corners[(k + 1) % 3], corners[(k + 2) % 3]);
    for (const vertex of ring) if (area(vertex) > 1.001 * area(corners[k])) corners[k] = vertex;
  }
  return corners;
}

/** For each cell, the inner Lagrange nodes of a large triangle, moved to the cell's centroid. */
function innerNodes({ vertices, cells, cellCount }: Mesh, order: number): Float64Array {
  const points = new Float64Array(2 * cellCount * polynomialCount(order - 3));
  for (let cell = 0, at = 0; at < points.length; cell++) {
    const ring = listAt(cells, cell),
      centre = centroid(vertices, ring),
      [a, b, c] = largeTriangle(vertices, ring);
    const side = (to: number, axis: number): number => vertices[2 * to + axis] - vertices[2 * a + axis];
    for (let i = 1; i < order; i++)
      for (let j = 1; i + j < order; j++)
        for (let axis = 0; axis < 2; axis++)
          points[at++] = centre[axis] + (i / order - 1 / 3) * side(b, axis) + (j / order - 1 / 3) * side(c, axis);
  }
  return points;
}

/** [function][Bernstein polynomial] */
function bernsteinCoefficients({ places, at }: EdgeFunctions): number[] {
  const inverse = invert(places.map(bernsteinFunctions(places.length - 1).at)),
    values = places.map(at);
  return places.flatMap((_, k) => inverse.map((row) => row.reduce((sum, entry, q) => sum + entry * values[q][k], 0)));
}

function splineBasis(
  mesh: Mesh,
  { order, coordinates, basis, integration, quadrature }: Required<SplineOptions>,
): Basis {
  const isHierarchical = basis === "hierarchical",
    interiorPoints = innerNodes(mesh, order);
  const space = numberNodes(mesh, { vertex: 1, edge: order - 1, cell: polynomialCount(order - 3), isHierarchical });
  const functions = isHierarchical
    ? hierarchicalFunctions(order)
    : basis === "nodal"
      ? lagrangeFunctions(evenPlaces(order))
      : bernsteinFunctions(order);
  return {
    mesh,
    space,
    order,
    interiorPoints,
    trace: edgeTrace(mesh, space, functions),
    tabulate(arena, purpose) {
      const [, rule] = polygonRule(arena, purpose, order, { degree: quadrature.degree ?? 2 * order + 2 }),
        [line, traces] = uploadTraces(arena, functions);
      const arrays = [
        arena.doublesOf(bernsteinCoefficients(functions)),
        arena.doublesOf(interiorPoints),
        edgeFlags(arena, mesh),
      ] as const;
      return (batch) =>
        splineKernels().tabulateSpline.job(
          batch,
          FAMILIES.indexOf(coordinates),
          order,
          BASES.indexOf(basis),
          ...arrays,
          rule,
          line,
          integration === "plain" ? null : traces,
        );
    },
  };
}

/** Polygonal splines (Floater and Lai 2016): barycentric coordinates times polynomials, on strictly convex cells. */
export function spline(options: SplineOptions = {}): Element {
  const {
    order = 2,
    coordinates = "wachspress",
    basis = "hierarchical",
    integration = "corrected",
    quadrature = {},
  } = checked("spline", shape, options);
  if (order > 2 && coordinates !== "wachspress")
    throw new PolytopalError(
      "invalid-input",
      `spline.coordinates must be "wachspress" above order 2, not ${quote(coordinates)}`,
    );
  checkQuadrature("spline", quadrature, 2 * order);
  return {
    type: "spline",
    order,
    dimensions: [2],
    objection: needsFewVertices(Math.floor(240 / order), order, needsConvex(true)),
    discretise: (mesh) => splineBasis(mesh, { order, coordinates, basis, integration, quadrature }),
  };
}

export const splineKind: Kind<Element> = kind("spline", shape, spline);

/** Direct mixed elements on strictly convex polygons (Arbogast and Wang 2023). */
import { listAt } from "../../lists.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import type { Basis, Trace } from "../../space/basis.ts";
import { hierarchicalFunctions, uploadTraces } from "../../space/edge-trace.ts";
import { facetSides } from "../../space/flux-method.ts";
import { legendre, lineRule, uploadRule } from "../../space/rules.ts";
import type { Space } from "../../space/space.ts";
import { mixedPolygonsKernels } from "../../wasm/generated/mixed-polygons.ts";
import { tableKernels } from "../../wasm/generated/table.ts";
import { polynomialCount } from "../high-order.ts";
import { normDegree } from "../integration.ts";
import { pieceDegree, rulesByVertices, type Supplement } from "../supplements.ts";
import { mixedMethod, mixedSpace } from "./numbering.ts";

/** A term of each Legendre polynomial up to degree r at the points of a line rule, as [j][point]. */
function onLine(r: number, degree: number, term: (weight: number, value: number, j: number) => number): number[] {
  const {
    weights,
    coordinates: [places],
  } = lineRule(degree);
  return Array.from({ length: r + 1 }, (_, j) =>
    places.map((t, q) => term(weights[q], legendre(j, 2 * t - 1)[0], j)),
  ).flat();
}

/** Legendre polynomials, onto which values are projected. */
function multiplierTrace({ vertices, facets }: Mesh, space: Space, r: number): Trace {
  const degree = 2 * r + 7,
    rule = lineRule(degree),
    weights = onLine(r, degree, (weight, value, j) => (2 * j + 1) * weight * value);
  return {
    tabulate(arena) {
      const address = uploadRule(arena, rule),
        values = arena.doublesOf(onLine(r, degree, (_, value) => value));
      return (batch) => tableKernels().tabulateEdges.job(batch, address, values);
    },
    interpolate(facet) {
      const [a, b] = listAt(facets, facet);
      const points = rule.coordinates[0].flatMap((t) =>
        [0, 1].map((k) => vertices[2 * a + k] + t * (vertices[2 * b + k] - vertices[2 * a + k])),
      );
      return { nodes: space.facetNodes(facet), points, weights };
    },
  };
}

/** ∫ μ dφ/dt = [μ φ] − ∫ φ dμ/dt for the stream functions φ of an edge, as [μ][φ]. */
function slopeMoments(r: number): number[] {
  const { at } = hierarchicalFunctions(r + 1),
    {
      weights,
      coordinates: [places],
    } = lineRule(2 * r);
  const moment = (j: number, k: number): number =>
    places.reduce(
      (sum, t, q) => sum - 2 * weights[q] * at(t)[k] * legendre(j, 2 * t - 1)[1],
      at(1)[k] - (-1) ** j * at(0)[k],
    );
  return Array.from({ length: r + 1 }, (_, j) => at(0).map((__, k) => moment(j, k))).flat();
}

/** The flux has index r, and the scalar degree s. */
export function polygonBasis(mesh: Mesh, r: number, s: number, supplement: Supplement, isConforming: boolean): Basis {
  const order = r + 1,
    functions = (sides: number): number => sides * order + polynomialCount(order - sides) - 1 + 2 * polynomialCount(s);
  const space = mixedSpace(mesh, order, functions, isConforming),
    streams = hierarchicalFunctions(order);
  return {
    mesh,
    space,
    order: s,
    trace: multiplierTrace(mesh, space, r),
    flux: mixedMethod(isConforming),
    tabulate(arena, purpose) {
      const rules = rulesByVertices(arena, mesh, (vertices) =>
        Math.max(
          2 * pieceDegree(supplement, order, vertices) - 2,
          purpose === "norms" ? normDegree(order) : 2 * order + 2,
        ),
      );
      const traces = uploadTraces(arena, streams),
        slopes = arena.doublesOf(slopeMoments(r)),
        sides = arena.intsOf(facetSides(mesh));
      const tests = arena.doublesOf(onLine(r, 2 * streams.places.length + 1, (weight, value) => weight * value));
      return (batch) =>
        mixedPolygonsKernels().tabulateMixedPolygons.job(
          batch,
          order,
          s,
          ...supplement,
          rules,
          ...traces,
          slopes,
          tests,
          sides,
          isConforming,
        );
    },
  };
}

/** Mixed elements on convex hexahedra with flat faces (Arbogast and Tao 2019). */
import { pick } from "../../geometry/points.ts";
import { cross, dot, minus, norm, pointAt } from "../../geometry/vector.ts";
import { listAt } from "../../lists.ts";
import { hexahedronCorners, hexahedronRegularity, isHexahedron } from "../../mesh/hexahedra.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import type { Basis } from "../../space/basis.ts";
import { facetSides } from "../../space/flux-method.ts";
import { type Rule, squareRule, uploadRule } from "../../space/rules.ts";
import { cubeRule } from "../../space/solid-rules.ts";
import { mixedHexahedraKernels } from "../../wasm/generated/mixed-hexahedra.ts";
import { Arena } from "../../wasm/heap.ts";
import { mixedMethod, mixedSpace } from "./numbering.ts";
import { type MixedSpace, packTerms, solidSpace } from "./solid-spaces.ts";

/** In the order of Supplement in assembly/mixed/settings.ts. */
export const SOLID_SUPPLEMENTS = ["simple", "symmetric", "nonSymmetric", "general"] as const;
export type SolidSupplement = (typeof SOLID_SUPPLEMENTS)[number];

/** A face may be warped by this share of its size, which costs as much in accuracy and nothing in balance. */
const WARP = 1e-6;

function isFlat({ vertices, facets }: Mesh, facet: number): boolean {
  const [a, b, c, d] = Array.from(listAt(facets, facet), (vertex) => pointAt(vertices, vertex)),
    normal = cross(minus(c, a), minus(d, b));
  return Math.abs(dot(minus(b, a), normal)) <= (WARP * norm(minus(c, a)) + 8 * Number.EPSILON * norm(a)) * norm(normal);
}

export function hexahedronObjection(mesh: Mesh, cell: number): string | undefined {
  if (!isHexahedron(mesh, cell)) return "is not a hexahedron";
  if (!listAt(mesh.cellFacets, cell).every((facet) => isFlat(mesh, facet))) return "has a face that is not flat";
  return hexahedronRegularity(mesh.vertices, hexahedronCorners(mesh, cell)) > 0 ? undefined : "is not strictly convex";
}

/** A rule's points on the bilinear face through four flat corners. */
function pointsOnFace(corners: Float64Array, { coordinates: [s, t] }: Rule): number[] {
  return s.flatMap((u, q) =>
    [0, 1, 2].map((k) => {
      const [a, b, c, d] = [0, 3, 6, 9].map((start) => corners[start + k]);
      return a + u * (b - a) + t[q] * (d - a + u * (c - d - (b - a)));
    }),
  );
}

export function hexahedronBasis(
  mesh: Mesh,
  r: number,
  name: MixedSpace,
  supplement: SolidSupplement,
  isConforming: boolean,
): Basis {
  const described = solidSpace(name, r),
    { isMapped, solenoidal, others, supplementCount, scalars, multipliers } = described;
  const { monomials, terms } = packTerms(described),
    polynomials = solenoidal.length + others.length,
    exponents = multipliers.flat();
  const space = mixedSpace(
    mesh,
    multipliers.length,
    () => polynomials + supplementCount + scalars.length,
    isConforming,
  );
  // The highest degree in one reference coordinate. Mapped functions hold 1 / det J, so no rule is exact in the cell.
  const degree = name === "abf" ? r + 3 : r + 1,
    dataRule = squareRule(2 * degree + 5);
  const describe = (arena: Arena, faceRule: Rule): number => {
    const settings = arena.record();
    mixedHexahedraKernels().describeSolidSpace(
      settings,
      isMapped,
      arena.intsOf(monomials),
      monomials.length / 3,
      arena.intsOf(exponents),
      multipliers.length,
      arena.doublesOf(terms),
      terms.length / 4,
      polynomials,
      solenoidal.length,
      supplementCount,
      scalars.length,
      SOLID_SUPPLEMENTS.indexOf(supplement),
      r,
      uploadRule(arena, faceRule),
    );
    return settings;
  };
  return {
    mesh,
    space,
    order: name === "reduced" || name === "bddf" ? r - 1 : r,
    flux: mixedMethod(isConforming),
    trace: {
      tabulate(arena) {
        const settings = describe(arena, dataRule);
        return (batch) => mixedHexahedraKernels().tabulateMultipliers.job(batch, settings);
      },
      interpolate: (facet) => {
        using arena = new Arena();
        const corners = pick(mesh.vertices, 3, listAt(mesh.facets, facet)),
          weights = arena.doubles(multipliers.length * dataRule.weights.length);
        mixedHexahedraKernels().faceProjection(arena.doublesOf(corners), describe(arena, dataRule), weights);
        return { nodes: space.facetNodes(facet), points: pointsOnFace(corners, dataRule), weights: weights.slice() };
      },
    },
    tabulate(arena, purpose) {
      const settings = describe(arena, squareRule(2 * degree + 1)),
        sides = arena.intsOf(facetSides(mesh));
      const rule = uploadRule(arena, cubeRule(Math.max(7, 2 * degree + (purpose === "norms" ? 7 : 3))));
      return (batch) => mixedHexahedraKernels().tabulateMixedHexahedra.job(batch, settings, rule, sides, isConforming);
    },
  };
}

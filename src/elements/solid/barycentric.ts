/** Wachspress and harmonic elements on polyhedra. */
import { PolytopalError } from "../../errors.ts";
import { sequence } from "../../lists.ts";
import { isHexahedron } from "../../mesh/hexahedra.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { selectRegion } from "../../mesh/select.ts";
import { convexityFault, starFault } from "../../mesh/solid-cells.ts";
import { either, flag, integer, optional, type Shape, text } from "../../options.ts";
import type { Basis } from "../../space/basis.ts";
import { vertexBasis } from "../../space/face-trace.ts";
import { solidCoordinatesKernels } from "../../wasm/generated/solid-coordinates.ts";
import { type IntegrationOptions, INTEGRATIONS, integrationShape } from "../integration.ts";
import { trilinearRule } from "./lagrange.ts";
import { coneRule } from "./rules.ts";
import type { Solid } from "./solid.ts";

export interface HarmonicOptions extends IntegrationOptions {
  /** In 3D: how often the tetrahedra on which the functions are solved for are split into eight. 0, 1 (the default) or 2. */
  readonly level?: number;
  /** In 3D: makes hexahedral cells trilinear, which is quicker. `true` for all, or the tag of a region. */
  readonly trilinear?: boolean | string;
}

export const harmonicShape: Shape<HarmonicOptions> = {
  ...integrationShape,
  level: optional(integer(0, 2)),
  trilinear: optional(either("true, false or the tag of a region", flag, text)),
};

/** The degree of the rule on each cone, if one is asked for. */
function coneDegree(
  call: string,
  { quadrature: { rule = "fan", degree, ...others } = {} }: IntegrationOptions,
): number | undefined {
  if (rule === "fan" && Object.values(others).every((value) => value === undefined) && (degree ?? 1) <= 20)
    return degree;
  throw new PolytopalError("invalid-input", `${call}.quadrature takes only a degree in 3D, of 20 at most`);
}

export function solidWachspress(options: IntegrationOptions): Solid {
  const integration = INTEGRATIONS.indexOf(options.integration ?? "projected");
  const discretise = (mesh: Mesh): Basis => {
    const degree = coneDegree("wachspress", options);
    return vertexBasis(mesh, (arena, purpose) => {
      const rule = coneRule(arena, purpose, degree);
      return (batch) => solidCoordinatesKernels().tabulateSolidWachspress.job(batch, rule, integration);
    });
  };
  return { objection: convexityFault, discretise };
}

export function solidHarmonic(options: HarmonicOptions): Solid {
  const { level = 1, trilinear = false } = options,
    integration = INTEGRATIONS.indexOf(options.integration ?? "corrected");
  const discretise = (mesh: Mesh): Basis => {
    const degree = coneDegree("harmonic", options),
      isTrilinear = new Int32Array(mesh.cellCount);
    const chosen =
      typeof trilinear === "string"
        ? selectRegion("harmonic.trilinear", mesh, trilinear)
        : sequence(trilinear ? mesh.cellCount : 0);
    for (const cell of chosen) isTrilinear[cell] = Number(isHexahedron(mesh, cell));
    return vertexBasis(mesh, (arena, purpose) => {
      const rule = coneRule(arena, purpose, degree),
        cubeRule = trilinearRule(arena, purpose, degree),
        marks = arena.intsOf(isTrilinear),
        atVertices = purpose === "stiffness" && degree === undefined;
      return (batch) =>
        solidCoordinatesKernels().tabulateSolidHarmonic.job(
          batch,
          level,
          rule,
          atVertices,
          integration,
          marks,
          cubeRule,
        );
    });
  };
  const own = (["level", "trilinear"] as const).find((key) => options[key] !== undefined);
  return { objection: starFault, discretise, only: own && [3, own] };
}

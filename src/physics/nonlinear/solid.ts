/** What the solids at finite strain share. */
import { PolytopalError } from "../../errors.ts";
import type { Expression } from "../../expression/expression.ts";
import { field, type Field, POSITIVE } from "../../expression/field.ts";
import { flag, oneOf, optional, type Shape } from "../../options.ts";
import { nonlinearKernels } from "../../wasm/generated/nonlinear.ts";
import { chooseDilationDegree } from "../dilation.ts";
import { bodyForceOf, type ElasticProperties, hookeOf, solidEquation } from "../elasticity.ts";
import { massForm } from "../forms.ts";
import type { Hooke } from "../hooke.ts";
import type { Equation, Material, NonlinearLaw, Physics } from "../physics.ts";
import { type RegionProperties, splitByRegion, type WithRegions } from "../regions.ts";

export interface FiniteStrainOptions {
  /** A plane mesh is in plane strain, with unit thickness. */
  readonly plane?: "strain";
  /**
   * F-bar: gives a named element the mean change of volume of each cell, so that rubber and plastic flow do not lock.
   * The default element has such a projection unless this is false.
   */
  readonly meanDilation?: boolean;
}

export const finiteStrainShape: Shape<FiniteStrainOptions> = {
  plane: optional(oneOf("strain")),
  meanDilation: optional(flag),
};

/** A region's constants. The eigenstrain and the body force are loads. */
export interface Constants {
  readonly hooke: Hooke;
  readonly bodyForce: readonly Field[];
  /** Of the polynomials onto which J is projected, or `POINTWISE`. */
  readonly dilationDegree: number;
}

/** What sets one material apart. */
export interface Law extends Pick<Material, "balance" | "derive" | "conormal">, Pick<NonlinearLaw, "history"> {
  /** The yield stress, and the hardening strain and exponent. */
  readonly hardening?: readonly Field[];
}

export interface SolidKind<Properties extends object> {
  readonly type: string;
  readonly probed: readonly string[];
  law(region: RegionProperties<Properties>, constants: Constants): Law;
  /** The body force that a displacement needs. */
  manufacture(region: RegionProperties<Properties>, hooke: Hooke, u: readonly Expression[], inertia?: Field): Field[];
}

function materialOf(
  type: string,
  region: RegionProperties<ElasticProperties>,
  density: Field,
  { hooke, bodyForce, dilationDegree }: Constants,
  { hardening, history, ...law }: Law,
): Material {
  const fields = [
    hooke.young,
    hooke.poisson,
    ...(hardening ?? new Array<Field>(3).fill(field("0", 0))),
    ...bodyForce,
    ...hooke.eigenstrain,
  ];
  const refuse = (): never => {
    throw new PolytopalError(
      "unsupported",
      `${type} is nonlinear, so it has no single stiffness matrix, which modes and assemble need; use elasticity`,
    );
  };
  return {
    ...law,
    cells: region.cells,
    loads: [],
    missingMassMessage: region.getMissingMessage("density"),
    stiffness: { purpose: "stiffness", fields: [], stage: refuse },
    mass: massForm(hooke.dimension, density),
    isGrounded: false,
    modulus: [hooke.young],
    nonlinear: {
      history,
      tangent: ({ displacement, earlier, records, minHardening = 0 }) => ({
        purpose: "stiffness",
        fields,
        stage: (batch) =>
          nonlinearKernels().finiteStrainForm.job(
            batch,
            displacement,
            earlier ?? null,
            hooke.eigenstrain.length > 0,
            dilationDegree,
            minHardening,
            records?.firstPoints ?? null,
            records?.before ?? null,
            records?.after ?? null,
          ),
      }),
    },
  };
}

export function finiteStrainSolid<Properties extends ElasticProperties>(
  solid: SolidKind<Properties>,
  options: Properties & WithRegions<Properties> & FiniteStrainOptions,
): Physics {
  const { type, probed } = solid,
    { plane, meanDilation } = options;
  return {
    type,
    isNonlinear: true,
    defaultOrder: 2,
    equation(discretization, manufactured) {
      const { mesh } = discretization.basis;
      const dilationDegree = chooseDilationDegree(discretization, meanDilation);
      const { dimension } = mesh,
        regions = splitByRegion<Properties>(type, mesh, options);
      if (plane && dimension === 3)
        throw new PolytopalError("invalid-input", `${type}.plane is for plane meshes, and this one is 3D`);
      const equationWith = (scale?: (load: Field, cells: Int32Array) => Field): Equation => {
        const materials = regions.map((region) => {
          const elastic = region as RegionProperties<ElasticProperties>,
            given = hookeOf(elastic, dimension, false),
            density = region.field("density", POSITIVE, 1);
          const force = manufactured
            ? solid.manufacture(region, given, manufactured, scale ? undefined : density)
            : bodyForceOf(elastic, dimension);
          const [eigenstrain, bodyForce] = [given.eigenstrain, force].map((loads) =>
            scale ? loads.map((load) => scale(load, region.cells)) : loads,
          );
          const constants = { hooke: { ...given, eigenstrain }, bodyForce, dilationDegree };
          return materialOf(type, elastic, density, constants, solid.law(region, constants));
        });
        return {
          ...solidEquation(
            dimension,
            dimension === 2 ? ["finite strain", "plane strain"] : ["finite strain"],
            materials,
          ),
          probed,
          withScaledLoads: equationWith,
        };
      };
      return equationWith();
    },
  };
}

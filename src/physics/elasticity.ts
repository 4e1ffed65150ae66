import { PolytopalError } from "../errors.ts";
import { differentiate } from "../expression/differentiate.ts";
import { type Expression, multiply, subtract, sum, TIME } from "../expression/expression.ts";
import { type Coefficient, expressionOf, field, type Field, POSITIVE, type Range } from "../expression/field.ts";
import {
  checked,
  coefficient,
  either,
  flag,
  kind,
  type Kind,
  listOf,
  oneOf,
  optional,
  type Shape,
} from "../options.ts";
import { formsKernels } from "../wasm/generated/forms.ts";
import { chooseDilationDegree, createPolynomialSampler, POINTWISE } from "./dilation.ts";
import { massForm } from "./forms.ts";
import { type Hooke, stressAt, stressOf } from "./hooke.ts";
import { MANUFACTURED, refuseGivenSource } from "./manufactured.ts";
import type { Discretization, Equation, Material, Physics } from "./physics.ts";
import {
  type RegionProperties,
  regionsOption,
  splitByRegion,
  tensorFields,
  vectorFields,
  type WithRegions,
} from "./regions.ts";

export interface ElasticProperties {
  /** Young's modulus. */
  readonly young?: Coefficient;
  /** Poisson's ratio, between −1 and 0.5. */
  readonly poisson?: Coefficient;
  /** Force per volume. */
  readonly bodyForce?: readonly Coefficient[];
  /**
   * A strain that causes no stress, as a symmetric tensor or as a multiple of the identity.
   * A multiple acts in all three directions, in plane strain too, as thermal expansion does.
   */
  readonly eigenstrain?: Coefficient | readonly (readonly Coefficient[])[];
  /** Mass per volume. Modes and motion need it. */
  readonly density?: Coefficient;
}

export interface ElasticityOptions extends ElasticProperties, WithRegions<ElasticProperties> {
  /** For a plane mesh, of unit thickness. Default `stress`. */
  readonly plane?: "stress" | "strain";
  /**
   * Gives a named element the mean change of volume of each cell, so that it does not lock in 3D or plane strain.
   * The default element has such a projection unless this is false.
   */
  readonly meanDilation?: boolean;
}

export const elasticShape: Shape<ElasticProperties> = {
  young: optional(coefficient),
  poisson: optional(coefficient),
  bodyForce: optional(listOf(coefficient, 2, 3)),
  eigenstrain: optional(
    either("a number, an expression, a function or a tensor of them", coefficient, listOf(listOf(coefficient), 2, 3)),
  ),
  density: optional(coefficient),
};
const shape: Shape<ElasticityOptions> = {
  ...elasticShape,
  plane: optional(oneOf("stress", "strain")),
  meanDilation: optional(flag),
  regions: regionsOption(elasticShape),
};

export const POISSON: Range = { low: -1, high: 0.5, expected: "above -1 and below 0.5" };

function eigenstrainOf(region: RegionProperties<ElasticProperties>, dimension: number): Field[] {
  const given = region.get("eigenstrain"),
    place = region.place("eigenstrain");
  if (given === undefined) return [];
  const zero = field(place, 0),
    size = typeof given === "object" ? Math.max(dimension, given.length) : 3;
  const entries =
    typeof given === "object"
      ? tensorFields(place, given, size)
      : Array.from({ length: size * size }, (_, k) => (k % (size + 1) ? zero : field(place, given)));
  if (typeof given === "object" && given.some((row, i) => row.some((entry, j) => entry !== given[j][i]))) {
    throw new PolytopalError("invalid-input", `${place} must be symmetric`);
  }
  return [0, 1, 2].flatMap((i) => [0, 1, 2].map((j) => (i < size && j < size ? entries[i * size + j] : zero)));
}

export function hookeOf(region: RegionProperties<ElasticProperties>, dimension: number, isPlaneStress: boolean): Hooke {
  return {
    dimension,
    isPlaneStress,
    young: region.field("young", POSITIVE),
    poisson: region.field("poisson", POISSON),
    eigenstrain: eigenstrainOf(region, dimension),
  };
}

export function bodyForceOf(region: RegionProperties<ElasticProperties>, dimension: number): Field[] {
  return vectorFields(
    region.place("bodyForce"),
    region.get("bodyForce") ?? new Array<number>(dimension).fill(0),
    dimension,
  );
}

/** ρ ü − ∇ · σ */
function manufacturedForce(hooke: Hooke, density: Field, u: readonly Expression[]): Field[] {
  const stress = stressOf(hooke, u),
    d = hooke.dimension;
  return u.map((component, i) => {
    const inertia = multiply(expressionOf(density, MANUFACTURED), differentiate(differentiate(component, TIME), TIME));
    return field(
      "the manufactured body force",
      subtract(inertia, sum(stress.slice(i * d, (i + 1) * d).map(differentiate))),
    );
  });
}

function material(
  region: RegionProperties<ElasticProperties>,
  hooke: Hooke,
  dilationDegree: number,
  manufactured?: readonly Expression[],
): Material {
  const density = region.field("density", POSITIVE, 1);
  if (manufactured) refuseGivenSource(region, "bodyForce");
  const bodyForce = manufactured
    ? manufacturedForce(hooke, density, manufactured)
    : bodyForceOf(region, hooke.dimension);
  const { cells } = region;
  const loads = [...bodyForce, ...hooke.eigenstrain];
  const fields = [hooke.young, hooke.poisson, ...loads];
  const hasEigenstrain = hooke.eigenstrain.length > 0;
  const sampleMeanStress =
    dilationDegree === POINTWISE
      ? undefined
      : createPolynomialSampler(hooke.dimension, dilationDegree, {
          cells,
          fields,
          createStage: (displacement, records) => (batch) =>
            formsKernels().recordMeanStress.job(batch, dilationDegree, displacement, records, hasEigenstrain),
        });
  return {
    cells,
    stiffness: {
      purpose: "stiffness",
      fields,
      stage: (batch) => formsKernels().elasticityForm.job(batch, hooke.isPlaneStress, hasEigenstrain, dilationDegree),
    },
    mass: massForm(hooke.dimension, density),
    loads,
    missingMassMessage: region.getMissingMessage("density"),
    isGrounded: false,
    modulus: [hooke.young],
    balance: { source: bodyForce, hooke },
    derive: (points, gradients, time, _, sampled) =>
      stressAt(hooke, points, gradients, time, sampleMeanStress?.(sampled, points, time)),
    conormal: (u) => stressOf(hooke, u),
  };
}

/** Plane stress does not lock, and the divergence of `vem` is a polynomial already, although an eigenstrain need not be. */
function needsProjection(hooke: Hooke, { basis, isDefaultElement }: Discretization): boolean {
  if (hooke.isPlaneStress) return false;
  return !basis.isVirtual || (isDefaultElement && hooke.eigenstrain.length > 0);
}

/** Translations, then rotations. */
function rigidMotions([x, y, z]: readonly number[]): number[][] {
  if (z === undefined)
    return [
      [1, 0],
      [0, 1],
      [-y, x],
    ];
  return [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
    [0, -z, y],
    [z, 0, -x],
    [-y, x, 0],
  ];
}

/** What all solids share. */
export function solidEquation(
  dimension: number,
  assumptions: readonly string[],
  materials: readonly Material[],
): Equation {
  return {
    name: "displacement",
    components: dimension,
    assumptions: dimension === 2 ? [...assumptions, "unit thickness"] : assumptions,
    conditions: ["value", "clamped", "traction", "pressure", "force", "robin"],
    probed: ["stress", "vonMises"],
    pictured: "vonMises",
    isDefinite: true,
    freeMotions: rigidMotions,
    materials,
  };
}

/** Small-strain isotropic elasticity: −∇ · σ = b. */
export function elasticity(options: ElasticityOptions): Physics {
  const { plane, meanDilation } = checked("elasticity", shape, options);
  return {
    type: "elasticity",
    defaultOrder: 2,
    equation(discretization, manufactured) {
      const { mesh } = discretization.basis;
      const { dimension } = mesh;
      if (plane && dimension === 3)
        throw new PolytopalError("invalid-input", "elasticity.plane is for plane meshes, and this one is 3D");
      if (meanDilation && dimension === 2 && plane !== "strain")
        throw new PolytopalError(
          "invalid-input",
          'elasticity.meanDilation needs plane: "strain"; plane stress does not lock',
        );
      const regions = splitByRegion<ElasticProperties>("elasticity", mesh, options);
      return solidEquation(
        dimension,
        dimension === 2 ? ["small strain", `plane ${plane ?? "stress"}`] : ["small strain"],
        regions.map((region) => {
          const hooke = hookeOf(region, dimension, dimension === 2 && plane !== "strain");
          const isProjected = meanDilation || needsProjection(hooke, discretization);
          return material(
            region,
            hooke,
            isProjected ? chooseDilationDegree(discretization, meanDilation) : POINTWISE,
            manufactured,
          );
        }),
      );
    },
  };
}

export const elasticityKind: Kind<Physics> = kind("elasticity", shape, elasticity);

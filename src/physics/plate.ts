import type { Element } from "../elements/element.ts";
import { naturalNeighbor } from "../elements/natural.ts";
import { PolytopalError } from "../errors.ts";
import { differentiate } from "../expression/differentiate.ts";
import { add, constant, type Expression, multiply, subtract, sum, TIME } from "../expression/expression.ts";
import {
  type Coefficient,
  evaluateFields,
  expressionOf,
  field,
  type Field,
  POSITIVE,
  type Range,
} from "../expression/field.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { checked, coefficient, kind, type Kind, oneOf, optional, type Shape } from "../options.ts";
import { plateKernels } from "../wasm/generated/plate.ts";
import { massForm } from "./forms.ts";
import { MANUFACTURED, refuseGivenSource } from "./manufactured.ts";
import type { Material, Physics } from "./physics.ts";
import { type RegionProperties, regionsOption, splitByRegion, type WithRegions } from "./regions.ts";

export interface PlateProperties {
  /** D = E t³ / 12 (1 − ν²). Default 1. */
  readonly rigidity?: Coefficient;
  /** Poisson's ratio. Default 0.3. */
  readonly poisson?: Coefficient;
  /** Force per area, in the direction of the deflection. Default 0. */
  readonly load?: Coefficient;
  /** Mass per area. Modes and motion need it. */
  readonly density?: Coefficient;
}

export interface PlateOptions extends PlateProperties, WithRegions<PlateProperties> {
  /** `kirchhoff` (the default) is the plate's energy. `biharmonic` is ∫ D Δw Δv, which needs the slope on all of the boundary. */
  readonly form?: "kirchhoff" | "biharmonic";
  /** `weak` (the default) holds a slope all along an edge. `nodal` holds it only at the vertices, and converges slowly. */
  readonly slopes?: "weak" | "nodal";
}

const properties: Shape<PlateProperties> = {
  rigidity: optional(coefficient),
  poisson: optional(coefficient),
  load: optional(coefficient),
  density: optional(coefficient),
};
const shape: Shape<PlateOptions> = {
  ...properties,
  form: optional(oneOf("kirchhoff", "biharmonic")),
  slopes: optional(oneOf("weak", "nodal")),
  regions: regionsOption(properties),
};

const POISSON: Range = { low: -1, high: 0.5 + Number.EPSILON, expected: "above -1 and at most 0.5" };

/** ρ ẅ + ∇ · ∇ · D [(1 − ν) ∇∇w + ν Δw I] */
function manufacturedLoad(coefficients: readonly Field[], w: Expression): Field {
  const [rigidity, poisson, density] = coefficients.map((each) => expressionOf(each, MANUFACTURED));
  const twice = (f: Expression, i: number, j: number): Expression => differentiate(differentiate(f, i), j);
  const bending = [0, 1].map((i) =>
    twice(multiply(rigidity, add(twice(w, i, i), multiply(poisson, twice(w, 1 - i, 1 - i)))), i, i),
  );
  const twisting = twice(multiply(multiply(rigidity, subtract(constant(1), poisson)), twice(w, 0, 1)), 0, 1);
  return field("the manufactured load", sum([multiply(density, twice(w, TIME, TIME)), ...bending, twisting, twisting]));
}

/** −D [(1 − ν) ∇∇w + ν Δw I], as xx yy xy. */
function momentsAt(
  elastic: readonly Field[],
  points: Float64Array,
  hessians: Float64Array,
  time: number,
): Float64Array {
  const data = evaluateFields(elastic, points, 2, time);
  return hessians.map((curvature, at) => {
    const q = Math.floor(at / 3),
      rigidity = data[2 * q],
      nu = data[2 * q + 1];
    return -rigidity * ((1 - nu) * curvature + (at % 3 < 2 ? nu * (hessians[3 * q] + hessians[3 * q + 1]) : 0));
  });
}

function material(
  region: RegionProperties<PlateProperties>,
  isBiharmonic: boolean,
  manufactured?: Expression,
): Material {
  const rigidity = region.field("rigidity", POSITIVE, 1),
    poisson = region.field("poisson", POISSON, 0.3),
    density = region.field("density", POSITIVE, 1);
  // With ν = 1 the energy is that of the Laplacian alone.
  const elastic = [rigidity, isBiharmonic ? field("1", 1) : poisson];
  if (manufactured) refuseGivenSource(region, "load");
  const load = manufactured
    ? manufacturedLoad([...elastic, density], manufactured)
    : region.field("load", undefined, 0);
  return {
    cells: region.cells,
    stiffness: {
      purpose: "stiffness",
      fields: [...elastic, load],
      stage: (batch) => plateKernels().plateForm.job(batch),
    },
    mass: massForm(1, density),
    loads: [load],
    modulus: [rigidity],
    missingMassMessage: region.getMissingMessage("density"),
    isGrounded: false,
    slopeForm: (slope) => ({
      purpose: "mass",
      fields: [...elastic, ...slope],
      stage: (batch) => plateKernels().slopeForm.job(batch),
    }),
    derive: (points, gradients, time, hessians = new Float64Array()) => ({
      gradient: { components: 2, values: gradients },
      curvature: { components: 3, values: hessians },
      moment: { components: 3, values: momentsAt([rigidity, poisson], points, hessians, time) },
    }),
    conormal() {
      throw new PolytopalError("unsupported", 'a plate takes no traction "exact"; give the force per length');
    },
  };
}

function smoothElement(mesh: Mesh, given: Element = naturalNeighbor({ interpolant: "farin" })): Element {
  if (mesh.dimension === 3)
    throw new PolytopalError("unsupported", "plate needs a plane mesh; for a solid, use elasticity");
  if (given.isSmooth) return given;
  const remedy = 'leave element out, or use naturalNeighbor with the interpolant "farin"';
  throw new PolytopalError(
    "unsupported",
    `plate needs continuous slopes, which this ${given.type} element lacks; ${remedy}`,
  );
}

/** The bending of a thin plate, D Δ²w = q. An edge without a condition is free. */
export function plate(options: PlateOptions = {}): Physics {
  const { form, slopes } = checked("plate", shape, options),
    isBiharmonic = form === "biharmonic";
  return {
    type: "plate",
    chooseElement: smoothElement,
    equation: ({ basis: { mesh } }, manufactured) => ({
      name: "deflection",
      components: 1,
      assumptions: ["Kirchhoff theory", "small deflection"],
      conditions: ["clamped", "simplySupported", "symmetric", "value", "slope", "traction", "force"],
      probed: ["gradient", "moment"],
      pictured: "deflection",
      isDefinite: true,
      slopes: { areNodal: slopes === "nodal", areRequired: isBiharmonic },
      freeMotions: ([x, y]) => [[1], [x], [y]],
      materials: splitByRegion<PlateProperties>("plate", mesh, options).map((region) => {
        region.assertNotOmitted("rigidity", mesh);
        return material(region, isBiharmonic, manufactured?.[0]);
      }),
    }),
  };
}

export const plateKind: Kind<Physics> = kind("plate", shape, plate);

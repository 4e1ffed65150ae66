/** Boundary conditions, from what the user writes to supports, facet forms and point loads. */
import { refuse } from "../errors.ts";
import { type Coefficient, expressionOf, field, type Field, isZero, NOT_NEGATIVE } from "../expression/field.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { selectBoundary, type Selection, type Selector } from "../mesh/select.ts";
import {
  coefficient,
  either,
  flag,
  group,
  listOf,
  nothing,
  type Option,
  optional,
  point,
  type Shape,
  text,
} from "../options.ts";
import type { SlopeData } from "../space/basis.ts";
import { componentFields, type Components, componentsOption, fullFields } from "./exact.ts";
import { loadForm, massForm } from "./forms.ts";
import type { Equation, Form } from "./physics.ts";
import { addSlopes, type Slope, slopeOf } from "./slopes.ts";

/** A part of the boundary and what holds there. `value`, `flux` and `traction` may be `"exact"`, for that of the exact solution. */
export interface BoundaryCondition extends Selector {
  /** The solution there; `null` leaves a component free. Where conditions meet, the later one wins. */
  readonly value?: Coefficient | readonly (Coefficient | null)[];
  /** Holds every component at 0, and a plate's slope too. */
  readonly clamped?: boolean;
  /** Holds a plate's deflection at 0, and lets it turn. */
  readonly simplySupported?: boolean;
  /** Holds a plate's slope across the edge at 0, as on a line of symmetry. */
  readonly symmetric?: boolean;
  /** A plate's slope along the outward normal. It may be `"exact"`. */
  readonly slope?: Coefficient;
  /** K ∂u/∂n, which is positive where heat flows in. */
  readonly flux?: Coefficient;
  /** Adds coefficient · (ambient − u) to the flux or traction: convection, or an elastic bed. `ambient` defaults to 0. */
  readonly robin?: { readonly coefficient: Coefficient; readonly ambient?: Components };
  /** Force per area. */
  readonly traction?: readonly Coefficient[] | "exact";
  /** Positive pushes in. */
  readonly pressure?: Coefficient;
  /** A force, or a point source, at a vertex. */
  readonly force?: Components;
}

export const selectorShape: Shape<Selector> = {
  on: optional(either("a tag or a list of tags", text, listOf(text, 1))),
  where: optional(coefficient),
  at: optional(point),
};

const shape: Shape<BoundaryCondition> = {
  ...selectorShape,
  value: optional(
    either(
      "a number, an expression, a function or a list of them",
      coefficient,
      listOf(either("a number, an expression, a function or null", coefficient, nothing), 1, 3),
    ),
  ),
  clamped: optional(flag),
  simplySupported: optional(flag),
  symmetric: optional(flag),
  slope: optional(coefficient),
  flux: optional(coefficient),
  robin: optional(group({ coefficient, ambient: optional(componentsOption) })),
  traction: optional(componentsOption),
  pressure: optional(coefficient),
  force: optional(componentsOption),
};
export const conditionOption: Option = group(shape);

/** Prescribed values, one for each component that is not free. */
export interface Support extends Selection {
  /** Its place in the user's list, or −1 for the values of a manufactured solution. */
  readonly index: number;
  readonly values: readonly (Field | null)[];
  /** If it fixes the unknowns for slopes instead: what its values are. */
  readonly slopes?: SlopeData;
}

export interface FacetTerm {
  readonly place: string;
  readonly facets: Int32Array;
  readonly form: Form;
  /** Whether it has a matrix that holds the body. */
  readonly isGrounding: boolean;
  readonly isPressure?: boolean;
  /** The index of its condition in the user's list. */
  readonly conditionIndex?: number;
  /** The condition's form, if the basis imposes it and `form` therefore adds nothing. */
  readonly appliedForm?: Form;
}

export interface PointLoad {
  readonly place: string;
  readonly vertex: number;
  readonly values: readonly Field[];
}

export interface Boundary {
  readonly supports: Support[];
  readonly terms: FacetTerm[];
  readonly pointLoads: PointLoad[];
  /** Where the slope is held, weakly or at the vertices. */
  slopeFacets?: Int32Array;
}

export interface Context {
  readonly mesh: Mesh;
  readonly equation: Equation;
  readonly exact?: readonly Field[];
}

function exactAt(place: string, { exact }: Context): readonly Field[] {
  return exact ?? refuse(`${place} is "exact", but the problem has no exact solution`);
}

/** The flux or traction of the exact solution, by the material next to each facet. */
function exactLoads(place: string, facets: Int32Array, context: Context): FacetTerm[] {
  const { mesh, equation } = context,
    exact = exactAt(place, context).map((each) => expressionOf(each, place));
  return equation.materials.map((material) => {
    const isOwn = new Uint8Array(mesh.cellCount);
    for (const cell of material.cells) isOwn[cell] = 1;
    const form = loadForm(
      equation.components,
      "tensor",
      material.conormal(exact).map((entry) => field(place, entry)),
    );
    return { place, facets: facets.filter((facet) => isOwn[mesh.facetCells[2 * facet]]), form, isGrounding: false };
  });
}

function facetTerms(place: string, condition: BoundaryCondition, facets: Int32Array, context: Context): FacetTerm[] {
  const { components } = context.equation,
    { robin, pressure } = condition,
    terms: FacetTerm[] = [];
  const needsOutside = (key: string): void => {
    if (facets.some((facet) => context.mesh.facetCells[2 * facet + 1] >= 0))
      refuse(`${place}.${key} needs an outward normal, but some of its facets are inside the mesh`);
  };
  for (const key of ["flux", "traction"] as const) {
    const given = condition[key],
      at = `${place}.${key}`;
    if (given === "exact") {
      needsOutside(key);
      terms.push(...exactLoads(at, facets, context));
    } else if (given !== undefined)
      terms.push({
        place: at,
        facets,
        form: loadForm(components, "direct", fullFields(at, given, components)),
        isGrounding: false,
      });
  }
  if (pressure !== undefined) {
    needsOutside("pressure");
    terms.push({
      place: `${place}.pressure`,
      facets,
      form: loadForm(components, "pressure", [field(`${place}.pressure`, pressure)]),
      isPressure: true,
      isGrounding: false,
    });
  }
  if (robin) {
    const transfer = field(`${place}.robin.coefficient`, robin.coefficient, NOT_NEGATIVE),
      ambient = fullFields(`${place}.robin.ambient`, robin.ambient ?? 0, components);
    terms.push({
      place: `${place}.robin`,
      facets,
      form: massForm(components, transfer, ambient),
      isGrounding: !isZero(transfer),
    });
  }
  return terms;
}

function checkKeys(place: string, condition: BoundaryCondition, { conditions }: Equation): void {
  const keys = Object.entries(condition)
    .filter(([key, given]) => given !== undefined && !(key in selectorShape))
    .map(([key]) => key);
  if (keys.length === 0) refuse(`${place} says where but not what; add one of ${conditions.join(", ")}`);
  for (const key of keys) {
    if (!conditions.includes(key))
      refuse(`${place}.${key} does not apply to this physics; use one of ${conditions.join(", ")}`);
    if (key === "force" && !condition.at)
      refuse(`${place}.force acts at a vertex; give at, or spread it as a traction or flux`);
    if (condition.at && !["value", "clamped", "simplySupported", "force"].includes(key))
      refuse(`${place}.${key} acts on facets; give on or where instead of at`);
  }
  const holds = (["clamped", "simplySupported", "value"] as const).filter((key) => (condition[key] ?? false) !== false);
  if (Array.isArray(condition.value) && condition.value.every((entry) => entry === null))
    refuse(`${place}.value leaves every component free; give one a value, or remove it`);
  if (holds.length > 1) refuse(`${place} has both ${holds[0]} and ${holds[1]}; keep one`);
}

/** A load that lies only on facets where every component is held could move nothing, which is never what was meant. */
function refuseIdleLoads({ supports, terms }: Boundary, { mesh, equation }: Context): void {
  if (terms.length === 0) return;
  const held = heldComponents(supports, mesh.facetCount),
    all = 2 ** equation.components - 1;
  for (const place of new Set(terms.map((term) => term.place))) {
    const facets = terms.flatMap((term) => (term.place === place ? [...term.facets] : []));
    if (facets.some((facet) => held[facet] !== all)) continue;
    const holder = supports.find((support) => support.facets.includes(facets[0]));
    refuse(
      `${place} has no effect, since boundary[${holder?.index}] holds the solution there; leave those facets out of it`,
    );
  }
}

/** Per facet, a bit for each component that a support fixes. */
export function heldComponents(supports: readonly Support[], facetCount: number): Uint8Array {
  const bits = new Uint8Array(facetCount);
  for (const { facets, values } of supports)
    for (const facet of facets) values.forEach((value, c) => (bits[facet] |= value ? 1 << c : 0));
  return bits;
}

/** With a manufactured solution, the boundary facets that no condition names take its values. */
export function resolveBoundary(
  conditions: readonly BoundaryCondition[],
  context: Context,
  isManufactured: boolean,
): Boundary {
  const { mesh, equation } = context,
    boundary: Boundary = { supports: [], terms: [], pointLoads: [] };
  const named = new Set<number>(),
    slopes: Slope[] = [];
  conditions.forEach((condition, index) => {
    const place = `boundary[${index}]`;
    checkKeys(place, condition, equation);
    const selection = selectBoundary(place, mesh, condition),
      value = condition.clamped || condition.simplySupported ? 0 : condition.value;
    if (isManufactured) for (const facet of selection.facets) named.add(facet);
    if (value !== undefined) {
      const values =
        value === "exact"
          ? exactAt(`${place}.value`, context)
          : componentFields(`${place}.value`, value, equation.components);
      boundary.supports.push({ ...selection, index, values });
    }
    if (condition.force !== undefined) {
      boundary.pointLoads.push({
        place: `${place}.force`,
        vertex: selection.vertex,
        values: fullFields(`${place}.force`, condition.force, equation.components),
      });
    }
    for (const term of facetTerms(place, condition, selection.facets, context))
      boundary.terms.push({ ...term, conditionIndex: index });
    if (equation.slopes) slopes.push(...slopeOf(place, condition, selection.facets, context));
  });
  refuseIdleLoads(boundary, context);
  if (isManufactured && context.exact) {
    const facets = mesh.boundaryFacets.filter((facet) => !named.has(facet));
    boundary.supports.unshift({ facets, vertex: -1, index: -1, values: context.exact });
    slopes.unshift({ place: "exact", facets, data: context.exact[0], isOfValue: true });
  }
  if (equation.slopes) addSlopes(boundary, slopes, context);
  return boundary;
}

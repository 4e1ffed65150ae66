/** Conditions on the slope across an edge, which a fourth-order equation needs besides those on its value. */
import { formatPoint, refuse } from "../errors.ts";
import { differentiate } from "../expression/differentiate.ts";
import { expressionOf, field, type Field } from "../expression/field.ts";
import type { Boundary, BoundaryCondition, Context } from "./boundary.ts";

/** The slope on some facets: ∂w/∂n itself, or that of a known w. */
export interface Slope {
  readonly place: string;
  readonly facets: Int32Array;
  readonly data: Field;
  readonly isOfValue: boolean;
}

/** What a condition says of the slope, if anything. */
export function slopeOf(
  place: string,
  { clamped, symmetric, slope }: BoundaryCondition,
  facets: Int32Array,
  { exact }: Context,
): Slope[] {
  const keys = Object.entries({ clamped, symmetric, slope })
    .filter(([, given]) => given !== undefined && given !== false)
    .map(([key]) => key);
  if (keys.length === 0) return [];
  if (keys.length > 1) refuse(`${place} has both ${keys[0]} and ${keys[1]}; keep one`);
  const at = `${place}.${keys[0]}`;
  if (facets.length === 0) refuse(`${at} holds a plate along an edge; give on or where instead of at`);
  const data =
    slope === "exact"
      ? (exact?.[0] ?? refuse(`${at} is "exact", but the problem has no exact solution`))
      : field(at, slope ?? 0);
  return [{ place: at, facets, data, isOfValue: slope === "exact" || clamped === true }];
}

function addWeakly(boundary: Boundary, { place, facets, data, isOfValue }: Slope, { mesh, equation }: Context): void {
  if (facets.some((facet) => mesh.facetCells[2 * facet + 1] >= 0))
    refuse(`${place} has facets inside the mesh, where only slopes: "nodal" can hold a slope`);
  const zero = field(place, 0),
    along = (axis: number): Field => field(place, differentiate(expressionOf(data, "its slope"), axis));
  const fields = isOfValue ? [zero, along(0), along(1)] : [data, zero, zero];
  for (const material of equation.materials) {
    const cells = new Set(material.cells),
      own = facets.filter((facet) => cells.has(mesh.facetCells[2 * facet]));
    if (material.slopeForm && own.length > 0)
      boundary.terms.push({ place, facets: own, form: material.slopeForm(fields), isGrounding: false });
  }
}

/** Adds the slopes' terms or supports. Where two share a facet, the later one wins. */
export function addSlopes(boundary: Boundary, slopes: readonly Slope[], context: Context): void {
  const { mesh, equation } = context,
    latest = new Map<number, Slope>();
  for (const slope of slopes) for (const facet of slope.facets) latest.set(facet, slope);
  const loose = equation.slopes?.areRequired ? mesh.boundaryFacets.find((facet) => !latest.has(facet)) : undefined;
  if (loose !== undefined)
    refuse(
      `boundary: the edge at ${formatPoint(mesh.facetCentre(loose))} has no slope, which the biharmonic form needs; clamp it, or use the form kirchhoff`,
    );
  for (const slope of slopes) {
    const facets = slope.facets.filter((facet) => latest.get(facet) === slope);
    if (!equation.slopes?.areNodal) addWeakly(boundary, { ...slope, facets }, context);
    else
      boundary.supports.push({
        facets,
        vertex: -1,
        index: -1,
        values: [slope.data],
        slopes: slope.isOfValue ? "fromValues" : "fromNormalSlope",
      });
  }
  boundary.slopeFacets = Int32Array.from(latest.keys());
}

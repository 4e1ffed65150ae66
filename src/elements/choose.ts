/** Which elements take a mesh. */
import { PolytopalError, quote } from "../errors.ts";
import type { Mesh } from "../mesh/mesh.ts";
import type { Basis } from "../space/basis.ts";
import type { Element } from "./element.ts";
import { ELEMENTS } from "./kinds.ts";

/** Why an element cannot take a mesh; undefined if it can. */
export function refusal(element: Element, mesh: Mesh): string | undefined {
  if (!element.dimensions.includes(mesh.dimension))
    return `${element.type} of order ${element.order} does not work in ${mesh.dimension}D`;
  for (let cell = 0; element.objection && cell < mesh.cellCount; cell++) {
    const objection = element.objection(mesh, cell);
    if (objection) return `cell ${cell} ${objection}, which ${element.type} needs`;
  }
  return undefined;
}

/** The names of the elements that take a mesh with their default options. */
export function acceptingElements(mesh: Mesh): string[] {
  return ELEMENTS.filter(({ make }) => !refusal(make({} as never), mesh)).map(({ type }) => type);
}

function formatAlternatives(element: Element, mesh: Mesh): string {
  const accepting = acceptingElements(mesh);
  const others = accepting.filter((type) => type !== element.type);
  const remedies = [
    ...(others.length > 0 ? [`use ${others.join(", ").replace(/, (\w+)$/, " or $1")}`] : []),
    ...(others.length < accepting.length ? ["leave its order and options at their defaults"] : []),
  ];
  return remedies.join(", or ");
}

export function discretise(element: Element, mesh: Mesh): Basis {
  const cause = refusal(element, mesh);
  if (cause) throw new PolytopalError("unsupported", `${cause}; ${formatAlternatives(element, mesh)}`);
  const basis = element.discretise(mesh);
  const { elementOrder = basis.order } = basis;
  if (element.order === elementOrder) return basis;
  throw new PolytopalError(
    "invalid-input",
    `element.order was changed from ${elementOrder} to ${quote(element.order)} after the element was created; call ${element.type} with that order instead`,
  );
}

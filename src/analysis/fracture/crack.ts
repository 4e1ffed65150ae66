/** Where a crack lies, and the domain around its tip. */
import { formatPoint, PolytopalError } from "../../errors.ts";
import { type Coefficient, evaluateFields, field } from "../../expression/field.ts";
import { pick, toleranceOf } from "../../geometry/points.ts";
import { distanceToSegment } from "../../geometry/polygon.ts";
import { listAt } from "../../lists.ts";
import { coefficient, finite, listOf, optional, positive, type Shape } from "../../options.ts";
import { supportedComponents } from "../facet-loads.ts";
import type { Model } from "../model.ts";

export interface CrackOptions {
  /** A vertex at the end of a slit, or at the start of the supported ligament of a symmetric half model. */
  readonly tip: readonly number[];
  /** Of the domain that is integrated over. By default 0.8 of the way to the nearest other boundary. */
  readonly radius?: number;
  /** Instead of `radius`: the domain's weight q at the nodes, which is 1 at the tip and 0 on its rim. */
  readonly weight?: Coefficient;
}

export const crackShape: Shape<CrackOptions> = {
  tip: listOf(finite, 2, 2),
  radius: optional(positive),
  weight: optional(coefficient),
};

export interface Crack {
  /** In the frame of the tip: along the direction of growth, and to its left. */
  local(x: number, y: number): [number, number];
  readonly direction: readonly [number, number];
  /** The crack's facets within the domain. */
  readonly faces: number[];
  readonly isHalfModel: boolean;
  readonly radius: number;
  /** The coefficients of q. */
  readonly weights: Float64Array;
}

export function findCrack(place: string, model: Model, { tip, radius: given, weight }: CrackOptions): Crack {
  const { mesh, space } = model.basis,
    { vertices: xy } = mesh,
    tolerance = toleranceOf(mesh.bounds, 1e-7),
    supported = supportedComponents(model);
  const refuse = (cause: string): never => {
    throw new PolytopalError("invalid-input", `${place}: ${cause}`);
  };
  const distanceTo = (vertex: number): number => Math.hypot(xy[2 * vertex] - tip[0], xy[2 * vertex + 1] - tip[1]);
  const ends = (facet: number): number[] => [...listAt(mesh.facets, facet)],
    boundary = [...mesh.boundaryFacets];
  const vertex = boundary.flatMap(ends).reduce((a, b) => (distanceTo(b) < distanceTo(a) ? b : a)),
    [tipX, tipY] = pick(xy, 2, [vertex]);
  const atTip = boundary.filter((facet) => ends(facet).includes(vertex)),
    face = atTip.find((facet) => !supported[facet]);
  if (distanceTo(vertex) > 10 * tolerance || face === undefined)
    return refuse(
      `no free boundary ends at the tip ${formatPoint(tip)}; the nearest boundary vertex is ${formatPoint([tipX, tipY])}`,
    );
  const far = ends(face)[0] + ends(face)[1] - vertex,
    length = Math.hypot(tipX - xy[2 * far], tipY - xy[2 * far + 1]);
  const direction = [(tipX - xy[2 * far]) / length, (tipY - xy[2 * far + 1]) / length] as const;
  const local = (x: number, y: number): [number, number] => [
    (x - tipX) * direction[0] + (y - tipY) * direction[1],
    (y - tipY) * direction[0] - (x - tipX) * direction[1],
  ];
  const isOnLine = (facet: number): boolean =>
    ends(facet)
      .map((end) => local(xy[2 * end], xy[2 * end + 1]))
      .every(([x, y]) => Math.abs(y) <= 1e-4 * Math.abs(x) + 1e-3 * Math.min(length, tolerance));
  const isAhead = (facet: number): boolean => local(...(mesh.facetCentre(facet) as [number, number]))[0] > 0,
    isHalfModel = atTip.some(isAhead);
  const belongs = (facet: number): boolean =>
    isOnLine(facet) && (isAhead(facet) ? isHalfModel && supported[facet] > 0 : !supported[facet]);
  if (!atTip.every(belongs))
    refuse(`${formatPoint(tip)} is neither the end of a slit nor the start of a supported ligament`);

  // The other end of an inner slit bounds the domain too.
  const faceEnds = boundary
    .filter(belongs)
    .flatMap((facet) => ends(facet).map((end) => local(xy[2 * end], xy[2 * end + 1])[0]));
  const others = boundary.filter((facet) => !belongs(facet)),
    reach = -faceEnds.reduce((a, b) => Math.min(a, b));
  const room = others.reduce(
    (least, facet) => Math.min(least, distanceToSegment(xy, ...(ends(facet) as [number, number]), tipX, tipY)),
    reach,
  );
  const radius = given ?? 0.8 * room,
    positions = space.positions();
  if (given !== undefined && weight !== undefined) refuse("give radius or weight, not both");
  if (radius > room * (1 + 1e-9))
    refuse(
      `the radius ${radius} reaches another boundary, or the crack's other end, which is ${Number(room.toPrecision(6))} from the tip`,
    );
  const plateau = (x: number, y: number): number =>
    Math.max(0, Math.min(1, 2 - (2 * Math.hypot(x - tipX, y - tipY)) / radius));
  const weights = evaluateFields([field(`${place}.weight`, weight ?? plateau)], positions, 2).map(
    (q, node) => q * space.constantPart(node),
  );
  const isTouched = (facet: number): boolean =>
    Array.from(space.facetNodes(facet)).some((node) => Math.abs(weights[node]) > 1e-9);
  if (Math.abs(weights[space.vertexNode(vertex)] - 1) > 1e-9 || others.some(isTouched))
    refuse("the weight must be 1 at the tip and 0 on the boundaries off the crack");
  return {
    local,
    direction,
    isHalfModel,
    radius,
    weights,
    faces: boundary.filter((facet) => belongs(facet) && !isAhead(facet) && isTouched(facet)),
  };
}

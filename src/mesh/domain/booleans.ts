import { formatPoint, refuse } from "../../errors.ts";
import { checked, kind, type Kind, listOf, type Shape } from "../../options.ts";
import { BOX_SIDES } from "./box.ts";
import { type Domain, domainOption } from "./domain.ts";
import { combine, type Outline } from "./outline.ts";
import { outlineOf, planeDomain, type PlaneOptions, planeShape, UNNAMED } from "./plane.ts";

export interface BooleanOptions extends PlaneOptions {
  /** Plane domains. Where regions overlap, the later one wins. */
  readonly domains: readonly Domain[];
}

const shape: Shape<BooleanOptions> = { domains: listOf(domainOption, 1), ...planeShape };

function operands(type: string, options: BooleanOptions): Outline[] {
  return checked(type, shape, options).domains.map((domain, k) => outlineOf(`${type}.domains[${k}]`, domain));
}

/** `keeps` is given a point's label in each outline, which is 0 outside it. */
function select(
  type: string,
  outlines: readonly Outline[],
  options: PlaneOptions,
  keeps: (labels: Int32Array) => boolean,
): Domain {
  const regions = [
    ...UNNAMED,
    ...new Set(outlines.flatMap((outline) => outline.regions).filter((name) => name !== undefined)),
  ];
  const drawing = combine(outlines, (labels) => {
    if (!keeps(labels)) return 0;
    const last = labels.findLastIndex((label, k) => outlines[k].regions[label] !== undefined);
    return last < 0 ? 1 : regions.indexOf(outlines[last].regions[labels[last]]);
  });
  return planeDomain(type, { ...drawing, regions }, options);
}

/** All that lies in any of the domains. */
export function union(options: BooleanOptions): Domain {
  return select("union", operands("union", options), options, (labels) => labels.some(Boolean));
}

/** All that lies in every one of the domains. */
export function intersection(options: BooleanOptions): Domain {
  return select("intersection", operands("intersection", options), options, (labels) => labels.every(Boolean));
}

/**
 * The first domain less the others, each of which must remove some area that the earlier ones left. The sides that
 * they leave are tagged `"hole"`, unless they were given tags.
 */
export function difference(options: BooleanOptions): Domain {
  const outlines = operands("difference", options).map((outline, k) => {
    const isBox = options.domains[k].type === "box";
    return k === 0
      ? outline
      : {
          ...outline,
          sides: outline.sides.map((side) => ({
            ...side,
            tag: side.tag === undefined || (isBox && BOX_SIDES.some((name) => name === side.tag)) ? "hole" : side.tag,
          })),
        };
  });
  const effectiveOperands = new Set([0]);
  const result = select("difference", outlines, options, (labels) => {
    if (labels[0] === 0) return false;
    const operand = labels.findIndex((label, k) => k > 0 && label !== 0);
    effectiveOperands.add(operand);
    return operand < 0;
  });
  options.domains.forEach(({ type, bounds }, k) => {
    if (effectiveOperands.has(k)) return;
    refuse(
      `difference.domains[${k}] subtracts nothing: this ${type}, from ${formatPoint(bounds.min)} to ${formatPoint(bounds.max)}, ` +
        `has no area in common with domains[0]${k > 1 ? " less the earlier operands" : ""}`,
    );
  });
  return result;
}

export const booleanKinds: readonly Kind<Domain>[] = [
  kind("union", shape, union),
  kind("intersection", shape, intersection),
  kind("difference", shape, difference),
];

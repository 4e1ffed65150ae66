import { PolytopalError } from "../errors.ts";
import { differentiate } from "../expression/differentiate.ts";
import { type Coefficient, expressionOf, field, type Field } from "../expression/field.ts";
import { coefficient, either, group, listOf, type Option } from "../options.ts";

/** One coefficient, or one for each component. */
export type Components = Coefficient | readonly Coefficient[];

/** A known solution. Expressions are differentiated; functions come with their gradient, flat as [component][axis]. */
export type Exact = Components | { readonly value: Components; readonly gradient: readonly Coefficient[] };

export const componentsOption: Option = either(
  "a number, an expression, a function or a list of them",
  coefficient,
  listOf(coefficient, 1, 3),
);
export const exactOption: Option = either(
  "an expression, or one per component",
  componentsOption,
  group({ value: componentsOption, gradient: listOf(coefficient, 2, 9) }),
);

export interface ExactFields {
  readonly values: readonly Field[];
  /** [component][axis] */
  gradient(dimension: number): Field[];
}

/** A field for each entry that is not null. A lone 0 stands for every component. */
export function componentFields(
  place: string,
  given: Coefficient | readonly (Coefficient | null)[],
  components: number,
): (Field | null)[] {
  const entries = typeof given === "object" ? given : given === 0 ? new Array<number>(components).fill(0) : [given];
  if (entries.length !== components) {
    throw new PolytopalError(
      "invalid-input",
      `${place} must have ${components === 1 ? "1 component" : `${components} components`}, not ${entries.length}`,
    );
  }
  return entries.map((entry, k) =>
    entry === null ? null : field(typeof given === "object" ? `${place}[${k}]` : place, entry),
  );
}

export function fullFields(place: string, given: Components, components: number): Field[] {
  return componentFields(place, given, components).filter((each) => each !== null);
}

export function exactFields(exact: Exact): ExactFields {
  const { value, gradient } =
    typeof exact === "object" && "value" in exact ? exact : { value: exact, gradient: undefined };
  const values = fullFields("exact", value, typeof value === "object" ? value.length : 1);
  return {
    values,
    gradient(dimension) {
      if (gradient) return fullFields("exact.gradient", gradient, values.length * dimension);
      return values.flatMap((component) => {
        const expression = expressionOf(component, "the H1 error, unless exact is { value, gradient }");
        return Array.from({ length: dimension }, (_, axis) =>
          field(`the gradient of ${component.place}`, differentiate(expression, axis)),
        );
      });
    },
  };
}

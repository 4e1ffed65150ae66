/** The elements and their orders, as the package's JSON Schema lists them. */
import schema from "polytopal/problem.schema.json";

export const ORDERS: ReadonlyMap<string, readonly number[]> = new Map(
  schema.$defs.element.anyOf.flatMap(({ properties }) => {
    if (!properties) return [];
    const { minimum = 1, maximum = 0 } = properties.order ?? {};
    return [[properties.type.const, Array.from({ length: maximum - minimum + 1 }, (_, k) => minimum + k)] as const];
  }),
);

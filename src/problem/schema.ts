import * as z from "zod/mini";
import { anything, callback, familyOf, group, type Option, typedNumbers } from "../options.ts";
import { tagShape } from "../mesh/mesh.ts";
import { ANALYSES } from "./analyses.ts";
import { families } from "./resolve.ts";
import { fileShape, noFiles } from "./run.ts";

type Json = Record<string, unknown>;

function schemaOf(shape: Readonly<Record<string, Option>>): Json {
  const schema: Json = z.toJSONSchema(group(shape), {
    unrepresentable: "any",
    override({ zodSchema, jsonSchema }) {
      const option = zodSchema as unknown as Option,
        family = familyOf(option);
      if (family) jsonSchema.$ref = `#/$defs/${family}`;
      if (option === callback || option === typedNumbers) jsonSchema.not = {};
    },
  });
  delete schema.$schema;
  return schema;
}

/** The JSON Schema of the problem file, from the same shapes that check it. */
export function problemSchema(): Json {
  const definitions = Object.entries({ ...families(noFiles), analysis: ANALYSES }).map(([family, kinds]) => {
    const calls = kinds.map(({ type, shape }) =>
      schemaOf({ type: z.literal(type), ...(family === "mesh" && tagShape), ...shape }),
    );
    return [
      family,
      {
        anyOf: [
          family === "mesh" || family === "domain" ? { type: "string" } : { enum: kinds.map(({ type }) => type) },
          ...calls,
        ],
      },
    ];
  });
  const root = schemaOf({ ...fileShape, analysis: z.optional(anything) });
  const properties = { ...(root.properties as Json), analysis: { $ref: "#/$defs/analysis" } };
  return {
    $schema: "https://json-schema.org/draft/2020-12/schema",
    title: "Polytopal problem",
    ...root,
    properties,
    $defs: Object.fromEntries(definitions),
  };
}

import { generatorProperties } from "../support/generator-properties.ts";

generatorProperties(2, 200);

import { test } from "vitest";
import { fuzz, FUZZED } from "../io/damage.ts";

test.each(FUZZED)("a damaged %s never crashes or hangs", (name) => fuzz(name, 1500, 2), 60_000);

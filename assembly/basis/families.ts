import { Polygon } from "../geometry/polygon";
import { Table } from "../table/table";
import { harmonic } from "./harmonic-polygon";
import { laplace } from "./laplace";
import { maxEntropy } from "./max-entropy";
import { meanValue } from "./mean-value";
import { Family, Recipe } from "./recipe";
import { signedEntropy } from "./signed-entropy";
import { discreteHarmonic, threePoint } from "./three-point";
import { wachspress } from "./wachspress";

/** Fills the first rows of a table whose points are inside the polygon. False if an iteration fails. */
export function evaluateInside(recipe: Recipe, polygon: Polygon, table: Table): bool {
  const family = recipe.family;
  if (family == Family.MaxEntropy)
    return recipe.order == 2 ? signedEntropy(recipe, polygon, table) : maxEntropy(recipe, polygon, table);
  if (family == Family.Laplace) return laplace(polygon, table);
  if (family == Family.Harmonic) return harmonic(recipe.harmonic, polygon, table);
  if (family == Family.Wachspress) wachspress(polygon, table);
  else if (family == Family.MeanValue) meanValue(polygon, table);
  else if (family == Family.DiscreteHarmonic) discreteHarmonic(polygon, table);
  else threePoint(recipe.radial, polygon, table);
  return true;
}

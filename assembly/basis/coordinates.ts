import { Polygon } from "../geometry/polygon";
import { Table } from "../table/table";
import { evaluateAnywhere } from "./boundary";
import { evaluateInside } from "./families";
import { Family, Prior, recipeOf } from "./recipe";

export { Family };

/** Fills the first rows of a table whose points are inside the polygon. False if an iteration fails. */
export function coordinatesInside(family: Family, polygon: Polygon, table: Table): bool {
  return evaluateInside(recipeOf(family, 1, Prior.Edge, 0), polygon, table);
}

/** The same for points anywhere in the closed polygon. */
export function coordinatesAnywhere(family: Family, polygon: Polygon, table: Table): bool {
  return evaluateAnywhere(recipeOf(family, 1, Prior.Edge, 0), polygon, table);
}

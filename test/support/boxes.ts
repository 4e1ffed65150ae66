import { box, gridMesh } from "../../src/index.ts";

/** The box from the origin to `max`. */
export function createBox(max: number[]) {
  return box({ min: max.map(() => 0), max });
}

export function createGrid(max: number[], divisions: number | number[]) {
  return gridMesh({ domain: createBox(max), divisions });
}

import type { ElementShape } from "./draft.ts";

export interface GmshType {
  readonly shape: ElementShape;
  readonly corners: number;
  readonly nodes: number;
}

/** The shape, its corners, and the nodes of each type of that shape. */
const FAMILIES: readonly (readonly [ElementShape, number, Record<number, number>])[] = [
  ["point", 1, { 15: 1 }],
  ["line", 2, { 1: 2, 8: 3, 26: 4, 27: 5, 28: 6 }],
  ["polygon", 3, { 2: 3, 9: 6, 20: 9, 21: 10, 22: 12, 23: 15, 24: 15, 25: 21 }],
  ["polygon", 4, { 3: 4, 16: 8, 10: 9, 36: 16, 37: 25 }],
  ["pyramid", 4, { 4: 4, 11: 10, 29: 20, 30: 35, 31: 56 }],
  ["pyramid", 5, { 7: 5, 19: 13, 14: 14 }],
  ["prism", 6, { 6: 6, 18: 15, 13: 18 }],
  ["prism", 8, { 5: 8, 17: 20, 12: 27, 92: 64, 93: 125 }],
];

export const GMSH_TYPES: ReadonlyMap<number, GmshType> = new Map(
  FAMILIES.flatMap(([shape, corners, types]) =>
    Object.entries(types).map(([type, nodes]) => [Number(type), { shape, corners, nodes }]),
  ),
);

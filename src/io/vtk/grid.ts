/** VTK's cells and cell data, which its XML and legacy formats share. */
import { quote } from "../../errors.ts";
import { pick } from "../../geometry/points.ts";
import type { Numbers } from "../binary.ts";
import { MAX_ARRAYS } from "../limits.ts";
import { BY_CORNERS, type Draft, type ElementShape } from "../mesh/draft.ts";
import { badFile } from "../text.ts";
import { OURS } from "./tags.ts";

export const POLYGON = 7,
  POLYHEDRON = 42;
const EMPTY = 0,
  POLY_LINE = 4,
  PIXEL = 8,
  VOXEL = 11,
  QUADRATIC_POLYGON = 36;

/** The shape, its corners (0 for any number), its linear types, and those of higher order. */
const FAMILIES: readonly (readonly [ElementShape, number, number[], number[]])[] = [
  ["point", 0, [1, 2], []],
  ["line", 2, [3], [21, 35, 68, 75]],
  ["line", 0, [POLY_LINE], []],
  ["polygon", 0, [POLYGON], [QUADRATIC_POLYGON]],
  ["polygon", 3, [5], [22, 34, 69, 76]],
  ["polygon", 4, [PIXEL, 9], [23, 28, 30, 70, 77]],
  ["pyramid", 4, [10], [24, 71, 78]],
  ["pyramid", 5, [14], [27, 37, 74, 81]],
  ["prism", 6, [13], [26, 31, 32, 73, 80]],
  ["prism", 8, [VOXEL, 12], [25, 29, 33, 72, 79]],
  ["prism", 10, [15], []],
  ["prism", 12, [16], []],
];
const TYPES = new Map(
  FAMILIES.flatMap(([shape, corners, linear, higher]) =>
    [...linear, ...higher].map((type) => [type, { shape, corners, isLinear: linear.includes(type) }] as const),
  ),
);
/** Pixels and voxels list their corners row by row. */
const ROUND = [0, 1, 3, 2, 4, 5, 7, 6];
/** The arrays in which Gmsh and meshio put the number of each element's group. */
const GROUP_ARRAYS = ["gmsh:physical", "CellEntityIds", "medit:ref"];

/** Checks cells and adds them to a draft whose points are known. */
export class Grid {
  private cell = 0;
  private readonly draft: Draft;
  readonly cellCount: number;

  constructor(draft: Draft, cellCount: number) {
    this.draft = draft;
    this.cellCount = cellCount;
  }

  error(cause: string): Error {
    return badFile(this.draft.name, undefined, `cell ${this.cell} ${cause}`);
  }

  checkRange(list: Numbers, start: number, end: number): void {
    if (!(Number.isInteger(start) && Number.isInteger(end) && start >= 0 && start <= end && end <= list.length))
      throw this.error(`has the offsets ${start} to ${end}, in an array of ${list.length}`);
  }

  private checkVertices(list: Numbers, start: number, end: number): void {
    this.checkRange(list, start, end);
    const count = this.draft.points.length / 3;
    for (let p = start; p < end; p++) {
      if (!(Number.isInteger(list[p]) && list[p] >= 0 && list[p] < count))
        throw this.error(`uses point ${list[p]}, but the points are numbered from 0 to ${count - 1}`);
    }
  }

  /** Adds the next cell, whose points are `list[start … end)`. */
  add(type: number, list: Numbers, start: number, end: number): void {
    this.checkVertices(list, start, end);
    if (type === EMPTY) return void this.cell++;
    const { draft, cell } = this,
      known = TYPES.get(type),
      size = end - start;
    if (!known) throw this.error(`has the type ${type}, which is not read`);
    const { shape, isLinear } = known,
      corners = known.corners || (type === QUADRATIC_POLYGON ? size >> 1 : size);
    if (size === 0 || (isLinear ? size !== corners : size < corners))
      throw this.error(`of type ${type} has ${size} points`);
    if (size > corners) draft.warnings.add(BY_CORNERS);
    if (type === PIXEL || type === VOXEL)
      draft.add(
        shape,
        cell,
        ROUND.map((k) => list[start + k]),
        0,
        corners,
      );
    else if (type === POLY_LINE) for (let p = start; p + 1 < end; p++) draft.add(shape, cell, list, p, p + 2);
    else draft.add(shape, cell, list, start, start + corners);
    this.cell++;
  }

  addFace(list: Numbers, start: number, end: number): void {
    this.checkVertices(list, start, end);
    this.draft.addFace(list, start, end);
  }

  closePolyhedron(): void {
    this.draft.closePolyhedron(this.cell++);
  }

  /** Adds a polyhedron from its number of faces, and then the size and points of each. */
  addFaceStream(stream: Numbers, start: number, end: number): void {
    this.checkRange(stream, start, end);
    let p = start + 1,
      faces = 0;
    for (; p < end; p += stream[p] + 1, faces++) this.addFace(stream, p + 1, p + 1 + stream[p]);
    if (p !== end || faces !== stream[start]) throw this.error("has a list of faces that does not match its counts");
    this.closePolyhedron();
  }

  /** Takes `components` of every `stride` values, once all cells are added. */
  addCellData(name: string, values: Numbers, stride: number, components = stride): void {
    const { draft } = this;
    if (name.startsWith(OURS)) return;
    if (values.length !== stride * this.cellCount)
      throw badFile(draft.name, undefined, `${quote(name)} has ${values.length} values for ${this.cellCount} cells`);
    if (draft.cellData.size >= MAX_ARRAYS)
      throw badFile(draft.name, undefined, `there are more than ${MAX_ARRAYS} arrays of cell data`);
    draft.cellData.set(name, (origins) => {
      const picked = pick(values, stride, origins);
      return { components, values: components === stride ? picked : picked.filter((_, i) => i % stride < components) };
    });
    if (stride !== 1 || !GROUP_ARRAYS.includes(name)) return;
    draft.layers.forEach(({ origins }, dimension) =>
      origins.finish().forEach((cell, i) => values[cell] > 0 && draft.group(dimension, String(values[cell])).push(i)),
    );
  }
}

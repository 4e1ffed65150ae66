/** What every reader makes of a file: elements of all dimensions, of which the highest become the cells. */
import { IntBuffer, ListBuilder, type Lists } from "../../lists.ts";
import type { TouchingOptions } from "../../mesh/bodies.ts";
import type { DataArray } from "../../mesh/mesh.ts";
import { MAX_TAGS } from "../limits.ts";
import { badFile } from "../text.ts";

/** A pyramid lists its base and then its apex, and a prism one cap and then the other. Tetrahedra and bricks are such. */
export type ElementShape = "point" | "line" | "polygon" | "pyramid" | "prism";

export const DIMENSIONS: Readonly<Record<ElementShape, number>> = {
  point: 0,
  line: 1,
  polygon: 2,
  pyramid: 3,
  prism: 3,
};
export const BY_CORNERS = "cells of second or higher order are read by their corners";

interface StoredTags extends TouchingOptions {
  readonly boundaries: Map<string, Lists>;
  readonly regions: Map<string, Int32Array>;
}

/** The elements of one dimension. */
export class Layer {
  /** The vertices of each element, or of each face of a polyhedron. */
  readonly rings = new ListBuilder();
  /** What the file calls each element. */
  readonly origins = new IntBuffer();
  readonly groups = new Map<string, IntBuffer>();

  get count(): number {
    return this.origins.length;
  }
}

/** Readers check vertex numbers before they add them. */
export class Draft {
  /** Three coordinates each. */
  points: Float64Array = new Float64Array(0);
  readonly layers = [new Layer(), new Layer(), new Layer(), new Layer()];
  /** The first ring of each polyhedron, and the end of the last. */
  readonly cellStarts = new IntBuffer();
  /** Each gives the values on the elements of these origins. */
  readonly cellData = new Map<string, (origins: Int32Array) => DataArray>();
  readonly warnings = new Set<string>();
  /** Tags that refer to the cells as a whole, and hold only if those are still the same. */
  storedTags?: (cells: Lists) => StoredTags | undefined;
  private readonly side = new Int32Array(4);
  readonly name: string;

  constructor(name: string) {
    this.name = name;
    this.cellStarts.push(0);
  }

  /** The elements of a group, to add to. */
  group(dimension: number, tag: string): IntBuffer {
    const { groups } = this.layers[dimension];
    let group = groups.get(tag);
    if (!group && groups.size >= MAX_TAGS)
      throw badFile(this.name, undefined, `there are more than ${MAX_TAGS} groups`);
    if (!group) groups.set(tag, (group = new IntBuffer()));
    return group;
  }

  /** Groups that get the same name are joined. */
  renameGroups(nameOf: (dimension: number, tag: string) => string): void {
    this.layers.forEach(({ groups }, dimension) => {
      const before = [...groups];
      groups.clear();
      for (const [tag, members] of before) {
        const group = this.group(dimension, nameOf(dimension, tag));
        for (const member of members.finish()) group.push(member);
      }
    });
  }

  /** Adds the element with the corners `list[start … end)`. */
  add(shape: ElementShape, origin: number, list: ArrayLike<number>, start = 0, end = list.length): void {
    const dimension = DIMENSIONS[shape];
    if (dimension < 3) {
      this.addRing(dimension, list, start, end);
      return this.layers[dimension].origins.push(origin);
    }
    const { side } = this,
      n = shape === "prism" ? (end - start) / 2 : end - start - 1;
    this.addFace(list, start, start + n);
    if (shape === "prism") this.addFace(list, start + n, end);
    for (let k = 0; k < n; k++) {
      const next = start + ((k + 1) % n);
      side[0] = list[start + k];
      side[1] = list[next];
      side[2] = shape === "prism" ? list[next + n] : list[end - 1];
      side[3] = shape === "prism" ? list[start + k + n] : side[2];
      this.addFace(side, 0, 4);
    }
    this.closePolyhedron(origin);
  }

  /** Adds a face to the open polyhedron, unless it has collapsed, as in a brick that stands for a wedge. */
  addFace(list: ArrayLike<number>, start = 0, end = list.length): void {
    let edges = 0;
    for (let p = start, before = list[end - 1]; p < end; before = list[p++]) if (list[p] !== before) edges++;
    if (edges >= 3) this.addRing(3, list, start, end);
  }

  closePolyhedron(origin: number): void {
    this.cellStarts.push(this.layers[3].rings.count);
    this.layers[3].origins.push(origin);
  }

  /** A vertex that is repeated at once, or to close the ring, counts once. */
  private addRing(dimension: number, list: ArrayLike<number>, start: number, end: number): void {
    const { rings } = this.layers[dimension];
    while (end > start + 1 && list[end - 1] === list[start]) end--;
    for (let p = start; p < end; p++) if (p === start || list[p] !== list[p - 1]) rings.push(list[p]);
    rings.close();
  }
}

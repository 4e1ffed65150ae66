/** Checks that the faces of a polyhedron close up, and turns them outwards. */
import { coneVolume } from "../geometry/polyhedron.ts";
import { listAt, type Lists } from "../lists.ts";
import { badCell, checkIndices } from "./topology.ts";

/** Each cell with its own copy of its faces: those of cell c are numbered from `cellStarts[c]` to `cellStarts[c + 1]`. */
export interface Shells {
  readonly faces: Lists;
  readonly cellStarts: Int32Array;
}

/** Tables for one cell at a time. Its corners are numbered from 0, and each starts an edge. */
class Shell {
  private readonly faceOf: Int32Array;
  private readonly edgeEnd: Int32Array;
  /** The corner that starts the same edge in the next face, or −1. */
  private readonly twin: Int32Array;
  /** A hash table of corners, by edge. */
  private readonly slots: Int32Array;
  private readonly queue: Int32Array;
  readonly signs: Int8Array;
  private readonly faces: Lists;

  constructor(faces: Lists, mostCorners: number) {
    this.faces = faces;
    [this.faceOf, this.edgeEnd, this.twin, this.queue] = [0, 1, 2, 3].map(() => new Int32Array(mostCorners));
    this.slots = new Int32Array(4 * mostCorners);
    this.signs = new Int8Array(mostCorners);
  }

  pairEdges(cell: number, first: number, end: number): void {
    const {
        faces: { offsets, items },
        faceOf,
        edgeEnd,
        twin,
        slots,
      } = this,
      base = offsets[first],
      corners = offsets[end] - base;
    const shift = Math.clz32(corners) - 1,
      mask = -1 >>> shift;
    slots.fill(-1, 0, mask + 1);
    for (let face = first; face < end; face++) {
      for (let p = offsets[face]; p < offsets[face + 1]; p++) {
        const corner = p - base,
          a = items[p],
          b = items[p + 1 < offsets[face + 1] ? p + 1 : offsets[face]];
        faceOf[corner] = face - first;
        edgeEnd[corner] = b;
        twin[corner] = -1;
        let slot = Math.imul(Math.imul(Math.min(a, b), 0x85ebca6b) + Math.max(a, b), 0x9e3779b1) >>> shift;
        for (; slots[slot] >= 0; slot = (slot + 1) & mask) {
          const other = slots[slot],
            c = items[base + other],
            d = edgeEnd[other];
          if ((c === a && d === b) || (c === b && d === a)) break;
        }
        const other = slots[slot];
        if (other < 0 || twin[other] >= 0) slots[slot] = corner;
        else twin[(twin[other] = corner)] = other;
      }
    }
    for (let corner = 0; corner < corners; corner++) {
      if (twin[corner] < 0)
        throw badCell(
          cell,
          `is open: only one face has the edge from vertex ${items[base + corner]} to ${edgeEnd[corner]}`,
        );
    }
  }

  /** Gives each face the sign that makes it agree with the first: neighbours run along their edge in opposite ways. */
  spreadSigns(cell: number, first: number, end: number): void {
    const {
        faces: { offsets },
        faceOf,
        edgeEnd,
        twin,
        queue,
        signs,
      } = this,
      base = offsets[first];
    let reached = 1;
    signs.fill(0, 0, end - first)[(queue[0] = 0)] = 1;
    for (let done = 0; done < reached; done++) {
      const face = queue[done];
      for (let corner = offsets[first + face] - base; corner < offsets[first + face + 1] - base; corner++) {
        const next = faceOf[twin[corner]],
          sign = edgeEnd[corner] === edgeEnd[twin[corner]] ? -signs[face] : signs[face];
        if (signs[next] === -sign) throw badCell(cell, "is tangled: its faces cannot all look outwards");
        if (signs[next] === 0) queue[reached++] = next;
        signs[next] = sign;
      }
    }
    if (reached < end - first) throw badCell(cell, "is not one closed surface");
  }
}

/** The volume that the round-off of a flat cell may come to. */
function noVolume(xyz: Float64Array, items: Int32Array, start: number, end: number): number {
  let reach = 0;
  for (let p = start; p < end; p++)
    for (let k = 0; k < 3; k++) reach = Math.max(reach, Math.abs(xyz[3 * items[p] + k] - xyz[3 * items[start] + k]));
  return Number.EPSILON * reach * reach * reach;
}

/** Turns faces in place so that all look outwards, whichever way each was given. */
export function orientShells(xyz: Float64Array, { faces, cellStarts }: Shells): void {
  const { offsets, items } = faces;
  const shell = new Shell(
    faces,
    cellStarts.reduce((most, end, cell) => Math.max(most, offsets[end] - offsets[cellStarts[cell - 1] ?? 0]), 0),
  );
  for (let cell = 0; cell + 1 < cellStarts.length; cell++) {
    const first = cellStarts[cell],
      end = cellStarts[cell + 1];
    for (let face = first; face < end; face++)
      if (offsets[face + 1] - offsets[face] < 3)
        throw badCell(cell, `has a face of ${offsets[face + 1] - offsets[face]} vertices`);
    checkIndices(cell, items, offsets[first], offsets[end], xyz.length / 3);
    if (end > first) shell.pairEdges(cell, first, end);
    if (end - first < 4) throw badCell(cell, `has ${end - first} faces; a polyhedron has 4 or more`);
    shell.spreadSigns(cell, first, end);
    let volume = 0;
    for (let face = first; face < end; face++)
      volume +=
        shell.signs[face - first] * coneVolume(xyz, items[offsets[first]], items, offsets[face], offsets[face + 1]);
    if (!(Math.abs(volume) > noVolume(xyz, items, offsets[first], offsets[end]))) throw badCell(cell, "has no volume");
    for (let face = first; face < end; face++)
      if (shell.signs[face - first] * volume < 0) listAt(faces, face).reverse();
  }
}

/** Assembly one part of the nodes at a time, for systems that do not fit the heap whole. */
import { PolytopalError } from "../errors.ts";
import { boundsOf, pick } from "../geometry/points.ts";
import { indicesWhere, sequence } from "../lists.ts";
import type { HeapMatrix } from "../sparse/matrix.ts";
import { Arena } from "../wasm/heap.ts";
import { Assembler, stiffnessTerms, type Term } from "./assembler.ts";
import { Constraints } from "./constraints.ts";
import { findFreeBodies, freeBodyError } from "./free-bodies.ts";
import { assertNoMechanism } from "./mechanisms.ts";
import type { Model } from "./model.ts";

/** The most entries of cell matrices in a part. Its matrix then takes a few hundred megabytes at most. */
const PART_ENTRIES = 40e6;

/** Consecutive rows of the system, in compressed form, with the columns of the whole. */
export interface RowBlock {
  readonly offsets: Int32Array;
  readonly indices: Int32Array;
  readonly values: Float64Array;
  readonly load: Float64Array;
}

/** Halves the nodes across their longest extent, again and again. Each part is ascending. */
function bisect(nodes: Int32Array, count: number, positions: Float64Array, d: number): Int32Array[] {
  if (count === 1 || nodes.length === 0) return Array.from({ length: count }, () => nodes);
  const points = pick(positions, d, nodes),
    { min, max } = boundsOf(points, d),
    extents = min.map((low, k) => max[k] - low),
    axis = extents.indexOf(Math.max(...extents));
  const keys = points.filter((_, i) => i % d === axis),
    sorted = keys.toSorted(),
    split = Math.floor((nodes.length * (count >> 1)) / count);
  let ties = split - sorted.indexOf(sorted[split]);
  const isLow = Uint8Array.from(keys, (key) => Number(key < sorted[split] || (key === sorted[split] && ties-- > 0)));
  return [
    ...bisect(
      nodes.filter((_, i) => isLow[i]),
      count >> 1,
      positions,
      d,
    ),
    ...bisect(
      nodes.filter((_, i) => !isLow[i]),
      count - (count >> 1),
      positions,
      d,
    ),
  ];
}

/** An insertion sort, since only the rows on a part's rim are out of order. */
function sortRow(indices: Int32Array, values: Float64Array, start: number, end: number): void {
  for (let p = start + 1; p < end; p++) {
    const index = indices[p],
      value = values[p];
    let at = p;
    for (; at > start && indices[at - 1] > index; at--) {
      indices[at] = indices[at - 1];
      values[at] = values[at - 1];
    }
    indices[at] = index;
    values[at] = value;
  }
}

/**
 * A linear static problem whose rows are numbered part by part. Every component of every shared node has a row, so that
 * rows come in whole blocks; that of a fixed unknown only says what its value is.
 */
export class PartedSystem {
  readonly parts: readonly Int32Array[];
  readonly rows: number;
  /** The place of each node in the numbering. */
  private readonly places: Int32Array;
  private readonly isFixed: Uint8Array;
  private readonly fixedValues: Float64Array;
  readonly model: Model;

  /** The number of parts is a multiple of `groups`. They are compact in space, or else keep the nodes' own order. */
  constructor(model: Model, groups: number, isSpatial: boolean) {
    this.model = model;
    const {
        basis: { mesh, space },
        equation: { components },
      } = model,
      { offsets } = space.cellNodes,
      constraints = new Constraints(model);
    const [free] = findFreeBodies(model, (this.isFixed = constraints.isFixed));
    if (free) throw freeBodyError(model, free);
    assertNoMechanism(model, this.isFixed);
    constraints.setValues((this.fixedValues = new Float64Array(this.isFixed.length)));
    let entries = 0;
    for (let cell = 0; cell < mesh.cellCount; cell++)
      entries += (components * (offsets[cell + 1] - offsets[cell])) ** 2;
    const count = groups * Math.ceil(entries / PART_ENTRIES / groups),
      nodes = sequence(space.sharedCount);
    const run = (k: number): Int32Array =>
      nodes.subarray(Math.floor((k * nodes.length) / count), Math.floor(((k + 1) * nodes.length) / count));
    this.parts = isSpatial
      ? bisect(nodes, count, space.positions(), mesh.dimension)
      : Array.from({ length: count }, (_, k) => run(k));
    this.rows = nodes.length * components;
    this.places = new Int32Array(nodes.length);
    let place = 0;
    for (const part of this.parts) for (const node of part) this.places[node] = place++;
  }

  /** Assembles the cells that touch a part, which completes its rows. */
  assemble(part: Int32Array): RowBlock {
    const { model } = this,
      { components } = model.equation,
      { mesh, space } = model.basis,
      { offsets, items } = space.cellNodes;
    const isOwn = new Uint8Array(space.nodeCount),
      isNear = new Uint8Array(space.nodeCount),
      touches = new Uint8Array(mesh.cellCount);
    for (const node of part) isOwn[node] = 1;
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      for (let p = offsets[cell]; p < offsets[cell + 1]; p++) touches[cell] |= isOwn[items[p]];
      for (let p = offsets[cell]; touches[cell] && p < offsets[cell + 1]; p++) isNear[items[p]] = 1;
    }
    const terms = stiffnessTerms(model).map((term): Term =>
      "cells" in term
        ? { ...term, cells: term.cells.filter((cell) => touches[cell]) }
        : { ...term, facets: term.facets.filter((facet) => touches[mesh.facetCells[2 * facet]]) },
    );
    const isFixed = this.isFixed.map((fixed, unknown) => fixed | (1 - isNear[Math.floor(unknown / components)]));
    using arena = new Arena();
    const assembler = new Assembler(arena, model, { isFixed, condense: true }),
      matrix = assembler.newMatrix(),
      load = arena.doubles(matrix.rows);
    assembler.add(terms, { matrix, load, fixed: arena.doublesOf(this.fixedValues) });
    assembler.addPointLoads(load);
    return this.ownRows(part, assembler, matrix, load);
  }

  /** Every unknown, from the solution of the system. */
  coefficients(x: Float64Array): Float64Array {
    const { model } = this,
      { components } = model.equation;
    if (x.length !== this.rows || !x.every(Number.isFinite))
      throw new PolytopalError("external", "the solution that came back is incomplete or not finite");
    const all = this.fixedValues.slice(),
      free = indicesWhere(this.rows, (unknown) => !this.isFixed[unknown]);
    for (const unknown of free) all[unknown] = x[this.rowOf(unknown, components)];
    if (all.length === this.rows) return all;
    using arena = new Arena();
    const inHeap = arena.doublesOf(all);
    new Assembler(arena, model, { condense: true }).expand(all, inHeap, stiffnessTerms(model));
    return inHeap.slice();
  }

  private rowOf(unknown: number, components: number): number {
    return this.places[Math.floor(unknown / components)] * components + (unknown % components);
  }

  private ownRows(
    part: Int32Array,
    { equations, unknowns }: Assembler,
    matrix: HeapMatrix,
    localLoad: Float64Array,
  ): RowBlock {
    const { components } = this.model.equation,
      own = sequence(part.length * components).map(
        (i) => part[Math.floor(i / components)] * components + (i % components),
      );
    const columns = unknowns.map((unknown) => this.rowOf(unknown, components)),
      offsets = new Int32Array(own.length + 1);
    own.forEach(
      (unknown, i) =>
        (offsets[i + 1] =
          offsets[i] +
          (equations[unknown] < 0 ? 1 : matrix.offsets[equations[unknown] + 1] - matrix.offsets[equations[unknown]])),
    );
    const indices = new Int32Array(offsets[own.length]),
      values = new Float64Array(indices.length),
      load = new Float64Array(own.length);
    // A fixed unknown's diagonal entry is like the others, so that it neither dominates the residual nor spoils the condition.
    const diagonal = matrix.values.reduce((largest, entry) => Math.max(largest, entry), 0) || 1;
    own.forEach((unknown, i) => {
      const row = equations[unknown];
      load[i] = row < 0 ? diagonal * this.fixedValues[unknown] : localLoad[row];
      if (row < 0) [indices[offsets[i]], values[offsets[i]]] = [this.rowOf(unknown, components), diagonal];
      for (
        let to = offsets[i], from = matrix.offsets[Math.max(row, 0)];
        row >= 0 && to < offsets[i + 1];
        to++, from++
      ) {
        indices[to] = columns[matrix.indices[from]];
        values[to] = matrix.values[from];
      }
      sortRow(indices, values, offsets[i], offsets[i + 1]);
    });
    return { offsets, indices, values, load };
  }

  /** The motions that cost no energy at a part's rows, [row][motion]. */
  motions(part: Int32Array): Float64Array {
    const {
        basis: { mesh, space },
        equation,
      } = this.model,
      { min, max } = mesh.bounds,
      d = mesh.dimension,
      { components } = equation;
    const positions = pick(space.positions(), d, part),
      size = Math.max(...min.map((low, k) => max[k] - low)),
      count = equation.freeMotions(min).length;
    const motions = new Float64Array(part.length * components * count);
    part.forEach((node, i) => {
      equation
        .freeMotions(min.map((low, k) => (positions[i * d + k] - (low + max[k]) / 2) / size))
        .forEach((motion, m) => {
          motion.forEach((entry, c) => (motions[(i * components + c) * count + m] = entry * space.constantPart(node)));
        });
    });
    return motions;
  }
}

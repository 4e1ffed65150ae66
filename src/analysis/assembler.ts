/** The one assembler: any form on any basis, straight into a sparsity pattern that is built once. */
import { formatPoint } from "../errors.ts";
import { evaluateFields } from "../expression/field.ts";
import { pick } from "../geometry/points.ts";
import { indicesWhere, sequence } from "../lists.ts";
import type { Form } from "../physics/physics.ts";
import type { Stage } from "../space/basis.ts";
import { HeapCells } from "../space/cells.ts";
import { sweep, type Sweep } from "../space/sweep.ts";
import { type HeapMatrix, heapMatrix } from "../sparse/matrix.ts";
import type { System } from "../sparse/system.ts";
import { tableKernels } from "../wasm/generated/table.ts";
import { Arena } from "../wasm/heap.ts";
import { runJobs } from "../wasm/threads.ts";
import { nodeAtVertex } from "./constraints.ts";
import type { Model } from "./model.ts";
import { motionsOf, prefersDirect } from "./motions.ts";
import { buildPattern } from "./pattern.ts";

/** A form on some cells or some facets. */
export type Term = { readonly form: Form } & ({ readonly cells: Int32Array } | { readonly facets: Int32Array });

/** The cells' stiffness and load, and the boundary's. */
export function stiffnessTerms({ equation, boundary }: Model): Term[] {
  return [...equation.materials.map(({ cells, stiffness }) => ({ cells, form: stiffness })), ...boundary.terms];
}

export function massTerms({ equation }: Model): Term[] {
  return equation.materials.map(({ cells, mass }) => ({ cells, form: mass }));
}

/** Where terms are added. All arrays are in the heap. */
export interface Target {
  readonly matrix?: HeapMatrix;
  /** An entry per row. */
  readonly load?: Float64Array;
  /** An entry per unknown. The fixed ones' share of each term moves to the load. */
  readonly fixed?: Float64Array;
  /** Default 1. */
  readonly factor?: number;
  readonly time?: number;
  /** Sees each batch once its forms have run. */
  readonly beforeScatter?: (batch: number) => void;
}

export interface Numbering {
  /** 1 for each unknown that gets no row. By default all get one. */
  readonly isFixed?: Uint8Array;
  /** Whether the nodes inside cells are eliminated cell by cell. Each cell must then be in only one term. */
  readonly condense?: boolean;
}

export class Assembler {
  readonly cells: HeapCells;
  /** The row of each unknown, or −1. */
  readonly equations: Int32Array;
  /** The unknown of each row. */
  readonly unknowns: Int32Array;
  private readonly components: number;
  /** Only nodes below this one have rows. */
  private readonly globalNodes: number;
  private pattern?: [offsets: Int32Array, indices: Int32Array];
  readonly arena: Arena;
  readonly model: Model;

  constructor(arena: Arena, model: Model, { isFixed, condense = false }: Numbering = {}) {
    this.arena = arena;
    this.model = model;
    const { mesh, space } = model.basis;
    this.components = model.equation.components;
    this.cells = new HeapCells(arena, mesh, space.cellNodes);
    this.globalNodes = condense ? space.sharedCount : space.nodeCount;
    this.unknowns = indicesWhere(this.globalNodes * this.components, (unknown) => !isFixed?.[unknown]);
    this.equations = arena.ints(space.nodeCount * this.components).fill(-1);
    for (let row = 0; row < this.unknowns.length; row++) this.equations[this.unknowns[row]] = row;
  }

  /** A zero matrix. All share one pattern. */
  newMatrix(arena: Arena = this.arena): HeapMatrix {
    this.pattern ??= buildPattern(
      this.arena,
      this.cells,
      this.globalNodes,
      this.components,
      this.equations,
      this.unknowns.length,
    );
    return heapMatrix(arena, ...this.pattern, arena.doubles(this.pattern[1].length));
  }

  /** Runs a term's form on its tables, then the given stages, and shows the batches to `visit`. */
  sweep(term: Term, time: number, stages: readonly Stage[], visit?: Sweep["visit"]): void {
    const { basis } = this.model,
      { purpose, fields, stage } = term.form;
    using arena = new Arena();
    const common = { purpose, fields, time, stages: [stage, ...stages], visit };
    if ("cells" in term)
      return sweep({
        ...common,
        cells: this.cells.address,
        items: term.cells,
        tabulate: basis.tabulate(arena, purpose),
      });
    const cells = this.cells.describeFacets(arena, basis, term.facets);
    const describe = (position: number): string =>
      `the facet at ${formatPoint(basis.mesh.facetCentre(term.facets[position]))}`;
    sweep({
      ...common,
      cells,
      items: sequence(term.facets.length),
      describe,
      tabulate: basis.trace.tabulate(arena, term.facets),
    });
  }

  add(
    terms: readonly Term[],
    { matrix, load, fixed, factor = 1, time = 0, beforeScatter }: Target,
    onProgress?: (fraction: number) => void,
  ): void {
    const kernels = tableKernels(),
      { components, equations, globalNodes } = this,
      { cellCount } = this.cells.mesh;
    const stages: Stage[] = this.isCondensed ? [(batch) => kernels.condense.job(batch, components, globalNodes)] : [];
    let cellsDone = 0;
    for (const term of terms) {
      this.sweep(term, time, stages, (batches, done) => {
        for (const batch of batches) {
          beforeScatter?.(batch);
          runJobs(
            batches.map((_, lane) =>
              kernels.scatter.job(
                batch,
                components,
                equations,
                fixed ?? null,
                factor,
                matrix?.address ?? 0,
                load ?? null,
                lane,
                batches.length,
              ),
            ),
          );
        }
        if ("cells" in term) onProgress?.((cellsDone + done) / cellCount);
      });
      if ("cells" in term) cellsDone += term.cells.length;
    }
  }

  /** Adds the forces at vertices to a vector with an entry per row. */
  addPointLoads(load: Float64Array, factor = 1, time = 0): void {
    const { vertices, dimension } = this.cells.mesh;
    for (const { vertex, values } of this.model.boundary.pointLoads) {
      evaluateFields(values, pick(vertices, dimension, [vertex]), dimension, time).forEach((force, c) => {
        const row = this.equations[nodeAtVertex(this.model, vertex) * this.components + c];
        if (row >= 0) load[row] += factor * force;
      });
    }
  }

  /** Adds K u − f of the terms. Both vectors are in the heap, with an entry per unknown. */
  addResidual(terms: readonly Term[], solution: Float64Array, residual: Float64Array, time = 0): void {
    for (const term of terms) {
      this.sweep(term, time, [], (batches) =>
        batches.forEach((batch) => tableKernels().scatterResidual(batch, this.components, solution, residual)),
      );
    }
  }

  /** Copies the rows' values to their unknowns in the heap, and finds the condensed ones from the terms that were added. */
  expand(rows: Float64Array, solution: Float64Array, terms: readonly Term[], time = 0): void {
    for (let row = 0; row < this.unknowns.length; row++) solution[this.unknowns[row]] = rows[row];
    if (!this.isCondensed) return;
    const recover: Stage = (batch) =>
      tableKernels().recoverInterior.job(batch, this.components, this.globalNodes, solution);
    for (const term of terms) if ("cells" in term) this.sweep(term, time, [recover]);
  }

  /** A matrix of this numbering, with the geometry that solvers use. */
  system(matrix: HeapMatrix): System {
    const { basis, equation } = this.model,
      { dimension } = basis.mesh;
    const coordinates = pick(
      basis.space.positions(),
      dimension,
      this.unknowns.map((unknown) => unknown / this.components),
    );
    const describeRow = (row: number): string =>
      `${formatPoint(pick(coordinates, dimension, [row]))}, where a part may be hinged, unsupported or too slender, the cells too stretched, or the contrast between coefficients too large`;
    return {
      matrix,
      coordinates,
      describeRow,
      isDefinite: equation.isDefinite,
      prefersDirect: prefersDirect(this.model),
      motions: (arena) => motionsOf(arena, this.model, this.unknowns, coordinates),
    };
  }

  private get isCondensed(): boolean {
    return this.globalNodes < this.model.basis.space.nodeCount;
  }
}

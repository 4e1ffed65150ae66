/** Pure Neumann problems: a body whose level nothing fixes gets the solution with zero mean, if its loads balance. */
import { PolytopalError } from "../errors.ts";
import { field } from "../expression/field.ts";
import { indicesWhere } from "../lists.ts";
import { loadForm } from "../physics/forms.ts";
import type { HeapMatrix } from "../sparse/matrix.ts";
import { Arena } from "../wasm/heap.ts";
import { Assembler } from "./assembler.ts";
import { bodyName, connectedNodes, type FreeBody, freeBodyError } from "./free-bodies.ts";
import type { Model } from "./model.ts";
import { integrateBodyLoads, isBalanced } from "./neumann-balance.ts";

/** A relative imbalance of the load vector below this is removed without a warning. */
const NEGLIGIBLE_IMBALANCE = 1e-6;

/** Throws unless each body is free only to shift its level, and its fluxes are natural conditions, whose balance shows in the load. */
export function refuseFreeMotions(model: Model, free: readonly FreeBody[]): void {
  const { equation, basis } = model;
  if (free.length > 0 && (equation.freeMotions(basis.mesh.bounds.min).length > 1 || basis.flux?.mayJump === false))
    throw freeBodyError(model, free[0]);
}

export class FloatingBodies {
  /** Per node: the index of its free body, or −1. */
  private readonly bodies: Int32Array;
  private readonly assembler: Assembler;
  private readonly free: readonly FreeBody[];

  constructor(assembler: Assembler, free: readonly FreeBody[]) {
    this.assembler = assembler;
    this.free = free;
    const { model } = assembler,
      { cellNodes, nodeCount } = model.basis.space,
      sets = connectedNodes(model);
    const bodies = (this.bodies = new Int32Array(nodeCount).fill(-1));
    free.forEach(({ cell }, body) => (bodies[sets.find(cellNodes.items[cellNodes.offsets[cell]])] = body));
    for (let node = 0; node < nodeCount; node++) bodies[node] = bodies[sets.find(node)];
  }

  /** Throws unless each body's data balance. Then projects `load` onto the range of the matrix, and pins one DOF per body. */
  anchor({ offsets, indices, values }: HeapMatrix, load: Float64Array): void {
    const [net, gross, sizes] = [0, 1, 2].map(() => new Float64Array(this.free.length));
    this.forEachRow((row, body, part) => {
      if (sizes[body] === 0) values[indices.indexOf(row, offsets[row])] *= 2;
      net[body] += part * load[row];
      gross[body] += Math.abs(part * load[row]);
      sizes[body] += part * part;
    });
    const { model } = this.assembler;
    integrateBodyLoads(model, (cell) => this.findBody(cell), net, gross).forEach((total, body) => {
      const name = bodyName(model, this.free[body].cell);
      if (!isBalanced(total)) {
        const cause = `so its sources and fluxes must add up to 0, but they give ${Number(total.value.toPrecision(4))}`;
        throw new PolytopalError(
          "invalid-input",
          `boundary: nothing fixes the level of ${model.equation.name} in ${name}, ${cause}; balance them, or add a value or robin condition`,
        );
      }
      const magnitude = Math.max(total.magnitude, gross[body]);
      if (Math.abs(net[body]) <= NEGLIGIBLE_IMBALANCE * magnitude) return;
      const percentage = Number(((100 * Math.abs(net[body])) / magnitude).toPrecision(2));
      model.warnings.add(
        `the discrete sources and fluxes of ${name} add up to ${Number(net[body].toPrecision(4))} (${percentage}% of their magnitude); this is within the error of quadrature, chords or rounded data, and was removed`,
      );
    });
    this.forEachRow((row, body, part) => (load[row] -= (part * net[body]) / sizes[body]));
  }

  /** Takes each body's mean off the rows x, given the solution that they expand to. */
  removeMeans(x: Float64Array, solution: Float64Array): void {
    const { model } = this.assembler,
      { mesh } = model.basis,
      { bodies } = this;
    const cells = indicesWhere(mesh.cellCount, (cell) => this.findBody(cell) >= 0);
    const [integrals, measures] = [0, 1].map(() => new Float64Array(this.free.length));
    for (const cell of cells) measures[this.findBody(cell)] += mesh.cellMeasure(cell);
    {
      using arena = new Arena();
      // The residual of a source of −1 is the integral of each shape function.
      const weights = arena.doubles(bodies.length),
        form = { ...loadForm(1, "direct", [field("1", -1)]), purpose: "norms" } as const;
      new Assembler(arena, model).addResidual([{ cells, form }], arena.doubles(bodies.length), weights);
      bodies.forEach((body, node) => body >= 0 && (integrals[body] += weights[node] * solution[node]));
    }
    this.forEachRow((row, body, part) => (x[row] -= (part * integrals[body]) / measures[body]));
  }

  /** Returns the index of the free body that contains `cell`, or −1. */
  private findBody(cell: number): number {
    const { offsets, items } = this.assembler.model.basis.space.cellNodes;
    return this.bodies[items[offsets[cell]]];
  }

  /** Visits the rows that have a part in a free body's constant. */
  private forEachRow(visit: (row: number, body: number, part: number) => void): void {
    const { unknowns, model } = this.assembler;
    unknowns.forEach((node, row) => {
      const part = model.basis.space.constantPart(node);
      if (this.bodies[node] >= 0 && part !== 0) visit(row, this.bodies[node], part);
    });
  }
}

/**
 * Finds hinged parts of a solid from its geometry and supports alone. The stiffness matrix cannot show them reliably:
 * its rounding errors give a mechanism a small stiffness, and a load that is orthogonal to it then has a solution.
 */
import { formatPoint, PolytopalError } from "../errors.ts";
import { diagonalOf } from "../geometry/points.ts";
import { indicesWhere, listAt } from "../lists.ts";
import { connectCells } from "../mesh/bodies.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { SparseMatrix, uploadMatrix } from "../sparse/matrix.ts";
import { prepareSolver } from "../sparse/solver.ts";
import { Arena } from "../wasm/heap.ts";
import type { Model } from "./model.ts";

/** The fraction that is subtracted from the diagonal of the Gram matrix, so that a null vector gives a negative pivot. */
const RANK_TOLERANCE = 1e-13;

/** The sets of cells that facets connect. Each can only move as a rigid body. */
interface Parts {
  readonly partOfCell: Int32Array;
  readonly firstCells: Int32Array;
}

/** A condition on the rigid-body modes of the parts, as pairs of an index (part · modeCount + mode) and a coefficient. */
type Condition = readonly (readonly [index: number, coefficient: number])[];

function findParts(mesh: Mesh): Parts {
  const { cellCount } = mesh;
  const sets = connectCells(mesh);
  const firstCells = indicesWhere(cellCount, (cell) => sets.find(cell) === cell);
  const partOfCell = new Int32Array(cellCount);
  firstCells.forEach((cell, part) => {
    partOfCell[cell] = part;
  });
  for (let cell = 0; cell < cellCount; cell++) partOfCell[cell] = partOfCell[sets.find(cell)];
  return { partOfCell, firstCells };
}

/** Yields the conditions that Robin terms, fixed DOFs and shared nodes impose on the parts. */
function* listConditions(
  model: Model,
  isFixed: Uint8Array,
  { partOfCell }: Parts,
  modeCount: number,
): Generator<Condition> {
  const { mesh, space } = model.basis;
  const { components } = model.equation;
  for (const { facets, isGrounding } of model.boundary.terms)
    for (const facet of isGrounding ? facets : [])
      for (let mode = 0; mode < modeCount; mode++)
        yield [[partOfCell[mesh.facetCells[2 * facet]] * modeCount + mode, 1]];

  const positions = space.positions();
  const size = diagonalOf(mesh.bounds);
  const evaluateModes = (part: number, node: number, component: number, sign: number): Condition => {
    // The origin is outside the mesh, so that no rotation vanishes on a hinge, where scaling would magnify round-off.
    const point = mesh.bounds.min.map((low, axis) => 1 + (positions[node * mesh.dimension + axis] - low) / size);
    return model.equation.freeMotions(point).map((values, mode) => [part * modeCount + mode, sign * values[component]]);
  };
  const firstParts = new Int32Array(space.nodeCount).fill(-1);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const part = partOfCell[cell];
    for (const node of listAt(space.cellNodes, cell)) {
      const firstPart = firstParts[node];
      if (firstPart === part || space.constantPart(node) === 0) continue;
      if (firstPart < 0) firstParts[node] = part;
      for (let component = 0; component < components; component++) {
        if (firstPart >= 0)
          yield [...evaluateModes(part, node, component, 1), ...evaluateModes(firstPart, node, component, -1)];
        else if (isFixed[node * components + component]) yield evaluateModes(part, node, component, 1);
      }
    }
  }
}

/** Throws if parts of a solid that share only vertices or edges can move without strain. `isFixed` has an entry per DOF. */
export function assertNoMechanism(model: Model, isFixed: Uint8Array): void {
  const { mesh } = model.basis;
  if (model.equation.components === 1) return;
  const parts = findParts(mesh);
  if (parts.firstCells.length === 1) return;
  const modeCount = model.equation.freeMotions(mesh.bounds.min).length;
  const rows = parts.firstCells.length * modeCount;
  const entries = new Map<number, number>();
  for (const condition of listConditions(model, isFixed, parts, modeCount))
    for (const [row, a] of condition)
      for (const [column, b] of condition) {
        const key = row * rows + column;
        entries.set(key, (entries.get(key) ?? 0) + a * b * (row === column ? 1 - RANK_TOLERANCE : 1));
      }
  const gram = SparseMatrix.fromTriplets({
    rows,
    rowIndices: Array.from(entries.keys(), (key) => Math.floor(key / rows)),
    columnIndices: Array.from(entries.keys(), (key) => key % rows),
    values: [...entries.values()],
  });
  const describeRow = (row: number): string => {
    const cell = parts.firstCells[Math.floor(row / modeCount)];
    return `the part that contains cell ${cell} at ${formatPoint(mesh.cellCentre(cell))}`;
  };
  using arena = new Arena();
  try {
    prepareSolver(arena, { matrix: uploadMatrix(arena, gram), isDefinite: true, describeRow }, "cholesky");
  } catch (error) {
    if (error instanceof PolytopalError && error.code === "singular")
      error.message += ", which is hinged at a vertex or an edge; support it, or connect it to the rest by a facet";
    throw error;
  }
}

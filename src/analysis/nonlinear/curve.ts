/** The load–displacement curve. */
import { evaluateFields, field } from "../../expression/field.ts";
import { pick } from "../../geometry/points.ts";
import { indicesWhere } from "../../lists.ts";
import { selectBoundary, type Selection } from "../../mesh/select.ts";
import { loadForm } from "../../physics/forms.ts";
import { Arena } from "../../wasm/heap.ts";
import { nodeAtVertex } from "../constraints.ts";
import { computeReactions, type ReactionPart, sumReactions } from "../reactions.ts";
import type { BoundaryResponse, LoadStep } from "../solution.ts";
import type { Equilibrium } from "./equilibrium.ts";

/** The sum of each component of nodal forces. */
function resultant(
  {
    model: {
      basis,
      equation: { components },
    },
  }: Equilibrium,
  forces: Float64Array,
): number[] {
  const total = new Array<number>(components).fill(0);
  forces.forEach(
    (force, i) => force && (total[i % components] += force * basis.space.constantPart(Math.floor(i / components))),
  );
  return total;
}

/** The nodes of a selection, and the weights that give a function's mean over it. */
function meanWeights({ model, whole }: Equilibrium, { facets, vertex }: Selection): [Int32Array, Float64Array] {
  if (vertex >= 0) return [Int32Array.of(nodeAtVertex(model, vertex)), Float64Array.of(1)];
  using arena = new Arena();
  const { components } = model.equation,
    { space } = model.basis,
    loads = arena.doubles(space.nodeCount * components);
  whole.add([{ facets, form: loadForm(components, "direct", new Array(components).fill(field("1", 1))) }], {
    load: loads,
  });
  const nodes = indicesWhere(space.nodeCount, (node) => loads[node * components] !== 0);
  const measure = nodes.reduce((sum, node) => sum + loads[node * components] * space.constantPart(node), 0);
  return [nodes, Float64Array.from(nodes, (node) => loads[node * components] / measure)];
}

/** The total force of a condition's tractions, pressure and point load. */
function appliedForce(state: Equilibrium, index: number): number[] {
  const {
    model: {
      boundary,
      basis: { mesh },
    },
    converged: { time },
  } = state;
  const isOwn = ({ place }: { place: string }): boolean => place.startsWith(`boundary[${index}].`);
  using arena = new Arena();
  const forces = arena.doubles(state.displacement.length);
  state.whole.addResidual(
    boundary.terms.filter((term) => isOwn(term) && !term.isGrounding),
    state.displacement,
    forces,
    time,
  );
  const total = resultant(state, forces).map((force) => 0 - force);
  for (const { vertex, values } of boundary.pointLoads.filter(isOwn))
    evaluateFields(values, pick(mesh.vertices, mesh.dimension, [vertex]), mesh.dimension, time).forEach(
      (force, c) => (total[c] += force),
    );
  return total;
}

/** Gives the function that measures the state, right after it has converged. */
export function curveRecorder(state: Equilibrium): (residuals: readonly number[]) => LoadStep {
  const { model } = state,
    { mesh, space } = model.basis,
    d = mesh.dimension;
  const gauges = (model.problem.boundary ?? []).map((condition, boundary) => {
    const selection = selectBoundary(`boundary[${boundary}]`, mesh, condition),
      [nodes, weights] = meanWeights(state, selection);
    return (reactions: readonly ReactionPart[]): BoundaryResponse => {
      const { coefficients } = state.converged;
      const reaction = sumReactions(model, reactions, ({ conditionIndex }) => conditionIndex === boundary);
      const force = appliedForce(state, boundary).map((applied, c) => applied + reaction[c]);
      const displacement = force.map((_, c) =>
        nodes.reduce((sum, node, k) => sum + weights[k] * coefficients[node * d + c], 0),
      );
      return { boundary, ...(condition.on !== undefined && { on: condition.on }), displacement, force };
    };
  });
  return (residuals) => {
    const { coefficients, time } = state.converged;
    let largest = 0;
    for (let vertex = 0; vertex < mesh.vertexCount; vertex++) {
      const at = space.vertexNode(vertex) * d;
      if (at >= 0)
        largest = Math.max(
          largest,
          Math.hypot(coefficients[at], coefficients[at + 1], d === 3 ? coefficients[at + 2] : 0),
        );
    }
    const reactions = computeReactions(model, state.converged);
    return { t: time, residuals, maxDisplacement: largest, boundaries: gauges.map((gauge) => gauge(reactions)) };
  };
}

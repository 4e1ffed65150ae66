/** The forces that Dirichlet and Robin conditions exert on the body, by condition and facet. */
import { balanceOf } from "./balance.ts";
import { nodeAtVertex } from "./constraints.ts";
import { computeFacetForces } from "./facet-forces.ts";
import { connectedNodes } from "./free-bodies.ts";
import type { Model } from "./model.ts";
import { distributeReactions } from "./nodal-reactions.ts";
import { computeResidualWithoutRobin } from "./residual.ts";
import { findRobinFacets, type RobinFacet, splitRobinForce } from "./robin.ts";

/** A solution, and its nodal forces if they are not those of the linear static problem. */
export interface ReactionState {
  readonly coefficients: Float64Array;
  readonly time?: number;
  /** Returns the internal and inertial forces less the loads, without Robin terms, at fixed DOFs and on Robin facets. */
  readonly getResidualWithoutRobin?: () => Float64Array;
}

/** One component of the force that a condition exerts on a facet or a vertex. The other of the two is −1. */
export interface ReactionPart {
  readonly conditionIndex: number;
  readonly facet: number;
  readonly vertex: number;
  readonly component: number;
  readonly force: number;
}

/** For one component: the index of the Dirichlet condition that applies, by facet and by vertex. The last one wins. */
interface Owners {
  readonly facets: ReadonlyMap<number, number>;
  readonly vertices: ReadonlyMap<number, number>;
}

/** One component of the total force of the conditions on a facet, and at a vertex that `at` fixes. */
interface Forces {
  onFacet(facet: number): number;
  atVertex(vertex: number): number;
}

type RobinFacets = ReadonlyMap<number, RobinFacet>;

function findOwners({ boundary }: Model, component: number): Owners {
  const facets = new Map<number, number>();
  const vertices = new Map<number, number>();
  for (const support of boundary.supports) {
    if (support.slopes || !support.values[component]) continue;
    for (const facet of support.facets) facets.set(facet, support.index);
    if (support.vertex >= 0) vertices.set(support.vertex, support.index);
  }
  return { facets, vertices };
}

/** A soft Robin condition is evaluated. Dirichlet and stiff Robin conditions share what equilibrium then requires. */
function computeNodalForces(
  model: Model,
  residual: Float64Array,
  robinFacets: RobinFacets,
  owners: Owners,
  component: number,
): Forces {
  const { components } = model.equation;
  const reactions = residual.filter((_, dof) => dof % components === component);
  const constrained = new Map(owners.facets);
  const softForces = new Map<number, number>();
  for (const [facet, { parts, isStiff }] of robinFacets) {
    if (constrained.has(facet)) continue;
    if (isStiff) constrained.set(facet, parts[0].conditionIndex);
    for (const { nodes, forces, total } of isStiff ? [] : parts) {
      softForces.set(facet, (softForces.get(facet) ?? 0) + total[component]);
      nodes.forEach((node, a) => {
        reactions[node] -= forces[a * components + component];
      });
    }
  }
  const facetForces = distributeReactions(model, constrained, reactions);
  // A point carries no part of a traction, so a fixed vertex gets only what no facet constrains.
  for (const facet of owners.vertices.size > 0 ? constrained.keys() : [])
    for (const node of Array.from(model.basis.trace.interpolate(facet).nodes)) reactions[node] = 0;
  return {
    onFacet: (facet) => facetForces.get(facet) ?? softForces.get(facet) ?? 0,
    atVertex: (vertex) => reactions[nodeAtVertex(model, vertex)],
  };
}

/** For a method whose flux conditions are essential: the balanced inflow less the prescribed one. */
function computeFluxForces(model: Model, coefficients: Float64Array, owners: Owners): Forces {
  const { fluxes, imbalances } = balanceOf(model, coefficients);
  for (const { facets, form, appliedForm = form, isGrounding } of model.boundary.terms) {
    if (isGrounding) continue;
    computeFacetForces(model, { facets, form: appliedForm }, 0).forEach(({ total }, i) => {
      fluxes[facets[i]] += total[0];
    });
  }
  const { offsets, items } = model.basis.space.cellNodes;
  const bodies = connectedNodes(model);
  const findBody = (vertex: number): number => bodies.find(nodeAtVertex(model, vertex));
  return {
    onFacet: (facet) => -fluxes[facet],
    // An imbalance remains only in a body without Dirichlet or Robin facets, whose fixed vertices then supply it.
    atVertex(vertex) {
      const body = findBody(vertex);
      const vertexCount = [...owners.vertices.keys()].filter((other) => findBody(other) === body).length;
      const imbalance = imbalances.reduce(
        (sum, value, cell) => (bodies.find(items[offsets[cell]]) === body ? sum + value : sum),
        0,
      );
      return imbalance / vertexCount;
    },
  };
}

/** Returns all reactions, each of them once, so that they add up to equilibrium with the loads. */
export function computeReactions(model: Model, state: ReactionState): ReactionPart[] {
  const { coefficients, time = 0 } = state;
  const robinFacets = findRobinFacets(model, coefficients, time);
  const residual = model.basis.flux?.obeying
    ? undefined
    : (state.getResidualWithoutRobin?.() ?? computeResidualWithoutRobin(model, coefficients, time));
  const reactions: ReactionPart[] = [];
  for (let component = 0; component < model.equation.components; component++) {
    const owners = findOwners(model, component);
    const forces = residual
      ? computeNodalForces(model, residual, robinFacets, owners, component)
      : computeFluxForces(model, coefficients, owners);
    for (const [vertex, conditionIndex] of owners.vertices)
      reactions.push({ conditionIndex, facet: -1, vertex, component, force: forces.atVertex(vertex) });
    for (const [facet, conditionIndex] of owners.facets)
      reactions.push({ conditionIndex, facet, vertex: -1, component, force: forces.onFacet(facet) });
    for (const [facet, robin] of robinFacets) {
      if (owners.facets.has(facet)) continue;
      splitRobinForce(robin, forces.onFacet(facet), component, coefficients).forEach((force, i) =>
        reactions.push({ conditionIndex: robin.parts[i].conditionIndex, facet, vertex: -1, component, force }),
      );
    }
  }
  return reactions;
}

/** Returns the total, by component, of the reactions that pass `isIncluded`. */
export function sumReactions(
  { equation }: Model,
  reactions: readonly ReactionPart[],
  isIncluded: (reaction: ReactionPart) => boolean,
): Float64Array {
  const total = new Float64Array(equation.components);
  for (const reaction of reactions) if (isIncluded(reaction)) total[reaction.component] += reaction.force;
  return total;
}

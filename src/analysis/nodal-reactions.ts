/** Distributes the reaction at each node among the facets that constrain it. */
import { field } from "../expression/field.ts";
import { integrateShapes } from "./facet-forces.ts";
import type { Model } from "./model.ts";

/**
 * Returns the force on each facet of `conditionOfFacet`, from one component of the reactions, given by node.
 *
 * A junction is a node whose facets differ in their condition or their tags, so its traction may jump. Each facet there
 * first gets the mean traction of its other nodes, and the remainder is split equally. The result is exact for a
 * traction that is constant on each side, and always adds up to the nodal reactions.
 */
export function distributeReactions(
  model: Model,
  conditionOfFacet: ReadonlyMap<number, number>,
  reactions: Float64Array,
): Map<number, number> {
  const { mesh, space, trace } = model.basis;
  const facets = Int32Array.from(conditionOfFacet.keys());
  const labels = new Map([...conditionOfFacet].map(([facet, condition]) => [facet, `${condition}`]));
  for (const [tag, tagged] of mesh.boundaries)
    for (const facet of tagged) if (labels.has(facet)) labels.set(facet, `${labels.get(facet)} ${tag}`);

  // The reaction to a point load says nothing about the traction next to it.
  const isJunction = new Uint8Array(space.nodeCount);
  for (const { vertex } of model.boundary.pointLoads) isJunction[space.vertexNode(vertex)] = 1;
  const facetCounts = new Int32Array(space.nodeCount);
  const nodeAreas = new Float64Array(space.nodeCount);
  const nodeLabels = new Map<number, string | undefined>();
  const facetAreas = integrateShapes(model, facets, field("1", 1)).map(({ nodes, forces }, i) => {
    const label = labels.get(facets[i]);
    const areas = Array.from(trace.interpolate(facets[i]).nodes)
      .filter((node) => space.constantPart(node) !== 0)
      .map((node) => ({ node, area: forces[nodes.indexOf(node) * model.equation.components] }));
    for (const { node, area } of areas) {
      facetCounts[node]++;
      nodeAreas[node] += area;
      if (nodeLabels.getOrInsert(node, label) !== label) isJunction[node] = 1;
    }
    return areas;
  });

  const remainders = reactions.slice();
  const estimates = facetAreas.map((areas) => {
    let facetArea = 0;
    let regularArea = 0;
    let regularForce = 0;
    for (const { node, area } of areas) {
      facetArea += area;
      if (isJunction[node]) continue;
      regularArea += nodeAreas[node];
      regularForce += reactions[node];
    }
    const traction = regularArea > facetArea / 10 ? regularForce / regularArea : 0;
    for (const { node, area } of areas) remainders[node] -= traction * area;
    return traction * facetArea;
  });
  return new Map(
    facetAreas.map((areas, i) => [
      facets[i],
      areas.reduce((sum, { node }) => sum + remainders[node] / facetCounts[node], estimates[i]),
    ]),
  );
}

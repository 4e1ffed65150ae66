/** Finds the parts of a model that nothing holds, before a solver meets a singular matrix. */
import { PolytopalError } from "../errors.ts";
import { firstDependentRow } from "../geometry/dense.ts";
import { diagonalOf, pick } from "../geometry/points.ts";
import { DisjointSets, listAt } from "../lists.ts";
import type { Model } from "./model.ts";

export interface FreeBody {
  /** One of its cells. */
  readonly cell: number;
  /** The first of the equation's free motions that is not held. */
  readonly motion: number;
}

/** The sets of nodes that cells connect. */
export function connectedNodes({ basis: { space } }: Model): DisjointSets {
  const { offsets, items } = space.cellNodes,
    bodies = new DisjointSets(space.nodeCount);
  for (let cell = 0; cell + 1 < offsets.length; cell++)
    for (let p = offsets[cell] + 1; p < offsets[cell + 1]; p++) bodies.join(items[offsets[cell]], items[p]);
  return bodies;
}

/** A body is held if no combination of the free motions vanishes at all its fixed unknowns. */
export function findFreeBodies(model: Model, isFixed: Uint8Array): FreeBody[] {
  const {
      basis: { mesh, space },
      equation,
      boundary,
    } = model,
    { components } = equation,
    { dimension } = mesh;
  const bodies = connectedNodes(model),
    bodyOf = (cell: number): number => bodies.find(space.cellNodes.items[space.cellNodes.offsets[cell]]);
  const settled = new Set<number>();
  for (const { cells, isGrounded } of equation.materials)
    if (isGrounded) for (const cell of cells) settled.add(bodyOf(cell));
  for (const { facets, isGrounding } of boundary.terms)
    if (isGrounding) for (const facet of facets) settled.add(bodyOf(mesh.facetCells[2 * facet]));

  const positions = space.positions(),
    size = diagonalOf(mesh.bounds),
    grams = new Map<number, { origin: number; gram: number[][] }>();
  /** Records that a node's body is held, given what each free motion does to the held quantity at the node. */
  const hold = (node: number, effects: (offset: number[]) => number[]): void => {
    const body = bodies.find(node),
      origin = grams.get(body)?.origin ?? node;
    const row = effects(
      Array.from(
        { length: dimension },
        (_, k) => (positions[node * dimension + k] - positions[origin * dimension + k]) / size,
      ),
    );
    const gram = grams.get(body)?.gram ?? row.map(() => row.map(() => 0));
    // Offsets of round-off size must not pass for a lever arm.
    row.forEach((a, i) => row.forEach((b, j) => (gram[i][j] += Math.min(Math.abs(a), Math.abs(b)) > 1e-9 ? a * b : 0)));
    grams.set(body, { origin, gram });
  };
  for (let unknown = isFixed.indexOf(1); unknown >= 0; unknown = isFixed.indexOf(1, unknown + 1)) {
    const node = Math.floor(unknown / components);
    if (space.constantPart(node) !== 0)
      hold(node, (offset) => equation.freeMotions(offset).map((motion) => motion[unknown % components]));
  }
  for (const facet of boundary.slopeFacets ?? []) {
    const ends = listAt(mesh.facets, facet),
      [ax, ay, bx, by] = pick(mesh.vertices, 2, ends),
      length = Math.hypot(bx - ax, by - ay);
    const [here, across] = [
      [0, 0],
      [(by - ay) / length, (ax - bx) / length],
    ].map((point) => equation.freeMotions(point));
    hold(space.vertexNode(ends[0]), () => across.map(([value], motion) => value - here[motion][0]));
  }

  const free: FreeBody[] = [];
  for (let cell = 0, previous = -1; cell < mesh.cellCount; cell++) {
    const body = bodyOf(cell);
    if (body === previous || settled.has((previous = body))) continue;
    settled.add(body);
    const gram = grams.get(body)?.gram,
      motion = gram ? firstDependentRow(gram, 1e-12) : 0;
    if (motion >= 0) free.push({ cell, motion });
  }
  return free;
}

export function bodyName({ basis }: Model, cell: number): string {
  return `the body that cell ${cell} (at vertex ${listAt(basis.mesh.cells, cell)[0]}) belongs to`;
}

export function freeBodyError(model: Model, { cell, motion }: FreeBody): PolytopalError {
  const { equation } = model,
    body = bodyName(model, cell);
  if (equation.slopes)
    return new PolytopalError(
      "invalid-input",
      `boundary: ${body} is free to ${motion === 0 ? "rise" : "tilt"}; clamp an edge, or support it at three places that are not in line`,
    );
  if (equation.components === 1)
    return new PolytopalError(
      "invalid-input",
      `boundary: nothing fixes the level of ${equation.name} in ${body}; add a value or robin condition`,
    );
  const how = motion < equation.components ? `move along ${"xyz"[motion]}` : "rotate";
  return new PolytopalError("invalid-input", `boundary: ${body} is free to ${how}; fix more components with value`);
}

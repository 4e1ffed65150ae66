/** Makes cells from outside the package conform: welds a soup, inserts hanging nodes, rejects overlaps and resolves contact. */
import { formatPoint, PolytopalError, withPlace } from "../../errors.ts";
import { countOf, listAt, type Lists, sequence } from "../../lists.ts";
import { type Contact, formatContact, formatUnresolvedContact, type TouchingOptions } from "../bodies.ts";
import { findContacts } from "./contact.ts";
import { faceTilings } from "./hanging-faces.ts";
import { planeSplits, spaceSplits, splitFacet } from "./hanging-nodes.ts";
import { joinContacts } from "./join.ts";
import { CURVED_INTERFACE_ADVICE, refuseOverlaps } from "./overlap.ts";
import { replaceFacets, type Replacement, type Revision } from "./revise.ts";
import { duplicateSharedVertices, labelInputBodies } from "./separate.ts";
import { Surface } from "./surface.ts";

export interface Mended extends Revision {
  readonly contact?: Contact | "separate";
}

/** If no two cells share a vertex, the first vertex at the position of each. */
function soupWelds(dimension: number, vertices: Float64Array, cells: Lists): Int32Array | undefined {
  const owners = new Int32Array(vertices.length / dimension).fill(-1);
  for (let cell = 0; cell < countOf(cells); cell++) {
    for (const vertex of listAt(cells, cell)) {
      if (owners[vertex] >= 0 && owners[vertex] !== cell) return undefined;
      owners[vertex] = cell;
    }
  }
  if (countOf(cells) === 1) return undefined;
  const compare = (a: number, b: number): number => {
    for (let k = 0; k < dimension; k++)
      if (vertices[dimension * a + k] !== vertices[dimension * b + k])
        return vertices[dimension * a + k] - vertices[dimension * b + k];
    return 0;
  };
  const welds = sequence(owners.length),
    order = cells.items.toSorted((a, b) => compare(a, b) || a - b);
  for (let i = 1; i < order.length; i++)
    if (compare(order[i - 1], order[i]) === 0) welds[order[i]] = welds[order[i - 1]];
  return welds;
}

function refuseLooseSoup(surface: Surface): void {
  const vertex = surface.corners.find((each) => surface.doubleOf(each) !== undefined);
  if (vertex === undefined) return;
  throw new PolytopalError(
    "invalid-mesh",
    `the cells share no vertices, and those at ${formatPoint(surface.pointAt(vertex))} nearly coincide, but not exactly; merge the vertices first, or set touchingBodies to "join"`,
  );
}

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

function createSurface({ dimension, vertices, topology }: Revision, bodies?: Int32Array): Surface {
  if (topology.facetCells.includes(-1)) return new Surface(dimension, vertices, topology, bodies);
  throw new PolytopalError("invalid-mesh", "the cells fold over each other, and leave no boundary");
}

/** Inserts hanging nodes and splits coarse faces, only within each of `bodies` if given. Returns the result and its boundary. */
function repairHangingNodes(input: Revision, bodies?: Int32Array): [Revision, Surface] {
  let mesh: Revision = { ...input, sourceFacets: undefined };
  let surface = createSurface(mesh, bodies);
  const applyRepair = (warning: string, replace: Replacement): void => {
    mesh = replaceFacets(mesh, replace, warning);
    surface = createSurface(mesh, bodies);
  };
  const splits = mesh.dimension === 2 ? planeSplits(surface) : spaceSplits(surface);
  const nodeCount = new Set([...splits.values()].flat()).size;
  if (nodeCount > 0)
    applyRepair(`${counted(nodeCount, "hanging node")} inserted into the coarser cells`, (ring) =>
      splitFacet(Array.from(ring), splits),
    );
  const tilings = mesh.dimension === 3 ? faceTilings(surface) : undefined;
  if (tilings?.size)
    applyRepair(
      `${counted(tilings.size, "coarse face")} split to match finer neighbours`,
      (ring, facet) => tilings.get(facet) ?? [ring],
    );
  return [mesh, surface];
}

/** Returns undefined unless `mesh` has several cells, of which no two share a vertex. */
function weldSoup(mesh: Revision): Revision | undefined {
  const welds = soupWelds(mesh.dimension, mesh.vertices, mesh.topology.cells);
  if (!welds) return undefined;
  if (welds.every((first, vertex) => first === vertex)) return mesh;
  const warning = "the cells shared no vertices, so equal ones are welded";
  return replaceFacets(mesh, (ring) => [ring.map((vertex) => welds[vertex])], warning);
}

/** Snapping moves vertices and edges, which can create contacts that need another pass. */
const MAX_JOIN_PASSES = 3;

/** Joins contacts until none remains. */
function joinBodies(input: Revision, bodies: Int32Array, regions: ReadonlyMap<string, Int32Array>): Revision {
  const throwJoinError = (contact: Contact, cause: string): never => {
    throw new PolytopalError("invalid-mesh", `${formatContact(contact, regions)}, but cannot be joined: ${cause}`);
  };
  let mesh = input;
  for (let pass = 0; ; pass++) {
    const surface = createSurface(mesh);
    const contacts = findContacts(surface, bodies);
    const { open, touching } = contacts;
    if (open)
      throwJoinError(
        open,
        `their facets leave a gap of ${Number(open.gap.toPrecision(3))}; ${CURVED_INTERFACE_ADVICE}`,
      );
    if (touching.length === 0) return mesh;
    if (pass === MAX_JOIN_PASSES)
      throwJoinError(touching[0], "their facets have details as small as the rounding of the coordinates");
    mesh = withPlace(`${formatContact(touching[0], regions)}, but cannot be joined`, () =>
      joinContacts(mesh, surface, contacts),
    );
  }
}

/** Cells and vertices keep their indices. Welding leaves some vertices unused, and `touchingBodies` may append some. */
export function mend(
  input: Revision,
  regions: ReadonlyMap<string, Int32Array>,
  { touchingBodies }: TouchingOptions,
): Mended {
  const soup = touchingBodies === "separate" ? undefined : weldSoup(input);
  const welded = soup ?? input;
  if (soup && !touchingBodies) refuseLooseSoup(createSurface(soup));
  const [repaired, surface] = repairHangingNodes(welded);
  const bodies = labelInputBodies(welded.topology, repaired);
  refuseOverlaps(surface, bodies);
  // The first repair may have connected touching bodies in part. It is then repeated within each body.
  const repairWithinBodies = (mesh: Revision): Revision =>
    repaired.sourceFacets ? repairHangingNodes(mesh, bodies)[0] : mesh;
  if (touchingBodies === "join") return joinBodies(repairWithinBodies(welded), bodies, regions);
  if (touchingBodies === "separate")
    return { ...repairWithinBodies(duplicateSharedVertices(welded, bodies)), contact: "separate" };
  const { touching, open } = findContacts(surface, bodies);
  const pair = touching.at(0) ?? open;
  if (!pair) return repaired;
  const contact = { cells: pair.cells, position: pair.position };
  const mesh = repairWithinBodies(welded);
  return { ...mesh, contact, warnings: [...mesh.warnings, formatUnresolvedContact(contact, regions)] };
}

/** The numbering of nodes. A node is one shape function; an equation has one unknown per node and component. */
import { ListBuilder, listAt, type Lists, sizeAt } from "../lists.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { findEdges } from "../mesh/polyhedra.ts";

/** How many nodes an element puts on each part of the mesh. */
export interface Layout {
  readonly vertex: number;
  readonly edge?: number;
  /** Where an edge's nodes lie, between 0 and 1 and alike from both ends. By default they are evenly spaced. */
  readonly edgePlaces?: readonly number[];
  /** In space only. */
  readonly face?: number;
  readonly cell?: number | ((cell: number) => number);
  /**
   * By default an edge's nodes are alike from both ends, as nodal values are, and a polygon lists them in its own
   * direction. Hierarchical nodes are listed in one order by all cells, and only a vertex's first carries a constant.
   */
  readonly isHierarchical?: boolean;
}

export interface Space {
  readonly nodeCount: number;
  /** Nodes from this one on belong to a single cell, which lists them last. */
  readonly sharedCount: number;
  /** The nodes of each cell, in the order of its table. */
  readonly cellNodes: Lists;
  /** The nodes whose functions do not vanish on a facet, in the order of its table. */
  facetNodes(facet: number): ArrayLike<number>;
  /** The node whose coefficient is the value at a vertex, or −1. */
  vertexNode(vertex: number): number;
  /** A flat position for each node, for orderings and rigid motions. */
  positions(): Float64Array;
  /** The node's coefficient in the function 1. */
  constantPart(node: number): number;
}

/**
 * Numbers vertices, then edges, faces and cells, and each cell lists its nodes in that order. Polyhedra and faces list
 * their edges as their faces first meet them, and each edge's nodes run from its lower vertex.
 */
export function numberNodes(mesh: Mesh, layout: Layout): Space {
  const { vertex: perVertex, edge: perEdge = 0, face: perFace = 0, cell: perCell = 0, isHierarchical = false } = layout;
  const { dimension, vertices } = mesh;
  const solid = dimension === 3 && perEdge > 0 ? findEdges(mesh.facets, mesh.vertexCount) : undefined;
  const edges = solid?.edges ?? mesh.facets;
  const firstEdgeNode = mesh.vertexCount * perVertex,
    firstFaceNode = firstEdgeNode + (edges.offsets.length - 1) * perEdge;
  const sharedCount = firstFaceNode + mesh.facetCount * perFace;

  const listShared = (
    push: (node: number) => void,
    corners: Int32Array,
    facets: ArrayLike<number>,
    isReversed: (k: number) => boolean,
  ): void => {
    for (const vertex of corners) for (let k = 0; k < perVertex; k++) push(vertex * perVertex + k);
    const listed = solid
      ? [...new Set(Array.from(facets).flatMap((facet) => [...listAt(solid.facetEdges, facet)]))]
      : facets;
    for (let e = 0; perEdge > 0 && e < listed.length; e++) {
      const mirror = !solid && !isHierarchical && isReversed(e);
      for (let k = 0; k < perEdge; k++) push(firstEdgeNode + listed[e] * perEdge + (mirror ? perEdge - 1 - k : k));
    }
    for (let f = 0; f < facets.length; f++)
      for (let k = 0; k < perFace; k++) push(firstFaceNode + facets[f] * perFace + k);
  };

  let nodeCount = sharedCount,
    cellNodes = mesh.cells;
  if (perVertex !== 1 || perEdge > 0 || perFace > 0 || perCell !== 0) {
    const builder = new ListBuilder();
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      const corners = listAt(mesh.cells, cell),
        facets = listAt(mesh.cellFacets, cell);
      listShared(
        (node) => builder.push(node),
        corners,
        facets,
        (k) => mesh.facets.items[2 * facets[k]] !== corners[k],
      );
      for (let k = typeof perCell === "number" ? perCell : perCell(cell); k > 0; k--) builder.push(nodeCount++);
      builder.close();
    }
    cellNodes = builder.finish();
  }

  const positions = (): Float64Array => {
    if (cellNodes === mesh.cells) return vertices;
    const points = new Float64Array(nodeCount * dimension);
    for (let node = 0; node < firstFaceNode; node++) {
      const edge = Math.floor((node - firstEdgeNode) / perEdge),
        place = node - firstEdgeNode - edge * perEdge,
        t = isHierarchical ? 0.5 : (layout.edgePlaces?.[place] ?? (place + 1) / (perEdge + 1));
      for (let k = 0; k < dimension; k++) {
        points[node * dimension + k] =
          node < firstEdgeNode
            ? vertices[Math.floor(node / perVertex) * dimension + k]
            : (1 - t) * vertices[edges.items[2 * edge] * dimension + k] +
              t * vertices[edges.items[2 * edge + 1] * dimension + k];
      }
    }
    for (let node = firstFaceNode; node < sharedCount; node++)
      points.set(mesh.facetCentre(Math.floor((node - firstFaceNode) / perFace)), node * dimension);
    for (let cell = 0; nodeCount > sharedCount && cell < mesh.cellCount; cell++) {
      const centre = mesh.cellCentre(cell),
        nodes = listAt(cellNodes, cell);
      for (let k = sizeAt(cellNodes, cell) - 1; nodes[k] >= sharedCount; k--) points.set(centre, nodes[k] * dimension);
    }
    return points;
  };

  return {
    nodeCount,
    sharedCount,
    cellNodes,
    positions,
    facetNodes(facet) {
      const nodes: number[] = [];
      listShared(
        (node) => nodes.push(node),
        listAt(mesh.facets, facet),
        [facet],
        () => false,
      );
      return nodes;
    },
    vertexNode: (vertex) => (perVertex > 0 ? vertex * perVertex : -1),
    constantPart: (node) => Number(node < firstEdgeNode ? node % perVertex === 0 : !isHierarchical),
  };
}

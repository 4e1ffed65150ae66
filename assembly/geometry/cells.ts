import { Doubles, Ints } from "../dense/arrays";

/** A mesh's cells, or some of its facets, with the nodes of each. Lists are compressed: offsets, then entries. */
@unmanaged
export class Cells {
  dimension: i32;
  coordinates: Doubles;
  vertexOffsets: Ints;
  vertices: Ints;
  nodeOffsets: Ints;
  nodes: Ints;
  /** Polyhedra only: each cell's faces, each face's vertices, and the two cells of a face, which looks out of the first. */
  faceOffsets: Ints;
  faces: Ints;
  faceVertexOffsets: Ints;
  faceVertices: Ints;
  faceCells: Ints;

  @inline vertexCount(cell: i32): i32 {
    return this.vertexOffsets[cell + 1] - this.vertexOffsets[cell];
  }
  @inline verticesOf(cell: i32): Ints {
    return this.vertices.from(this.vertexOffsets[cell]);
  }
  @inline nodeCount(cell: i32): i32 {
    return this.nodeOffsets[cell + 1] - this.nodeOffsets[cell];
  }
  @inline nodesOf(cell: i32): Ints {
    return this.nodes.from(this.nodeOffsets[cell]);
  }
  @inline point(vertex: i32): Doubles {
    return this.coordinates.from(vertex * this.dimension);
  }
}

export function describeCells(
  cells: Cells,
  dimension: i32,
  coordinates: Doubles,
  vertexOffsets: Ints,
  vertices: Ints,
  nodeOffsets: Ints,
  nodes: Ints,
): void {
  cells.dimension = dimension;
  cells.coordinates = coordinates;
  cells.vertexOffsets = vertexOffsets;
  cells.vertices = vertices;
  cells.nodeOffsets = nodeOffsets;
  cells.nodes = nodes;
}

export function describeFaces(
  cells: Cells,
  faceOffsets: Ints,
  faces: Ints,
  faceVertexOffsets: Ints,
  faceVertices: Ints,
  faceCells: Ints,
): void {
  cells.faceOffsets = faceOffsets;
  cells.faces = faces;
  cells.faceVertexOffsets = faceVertexOffsets;
  cells.faceVertices = faceVertices;
  cells.faceCells = faceCells;
}

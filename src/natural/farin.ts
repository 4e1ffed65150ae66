/** The C1 natural element (Sukumar and Moran 1999). Vertex v has the nodes 3 v for its value, and the next two for its slopes. */
import { nextEdge } from "../geometry/delaunay.ts";
import { distance } from "../geometry/polygon.ts";
import { sequence } from "../lists.ts";
import type { Basis, FacetInterpolation } from "../space/basis.ts";
import { cellSpace, cellTraces, naturalBasis, type NaturalIntegration, type NaturalScheme } from "./basis.ts";
import type { NaturalCells } from "./cells.ts";
import { chordFrom, cross, dot, Frames, isParallel, type Vector } from "./frames.ts";
import { neighboursOfCells } from "./reach.ts";

/** The slope of a cubic, from its values at 0, 1, 2 and 3. */
const DIFFERENCES = [-11 / 6, 3, -3 / 2, 1 / 3];

/** One unknown as a sum over the data at flat points. */
type Reading = readonly [node: number, points: readonly number[], weights: readonly number[]];

function together(readings: readonly Reading[]): FacetInterpolation {
  return {
    nodes: readings.map(([node]) => node),
    points: readings.flatMap(([, points]) => points),
    weights: readings.flatMap((own) =>
      readings.flatMap((other) => other[2].map((weight) => (other === own ? weight : 0))),
    ),
  };
}

/** The length of each vertex's longest edge. A slope's unknown is the rise over this length, so that all unknowns have one unit. */
function spacingsOf({ vertices, triangles }: NaturalCells): Float64Array {
  const spacings = new Float64Array(vertices.length / 2);
  triangles.forEach((a, e) => {
    const b = triangles[nextEdge(e)],
      length = distance(vertices, a, b);
    for (const end of [a, b]) spacings[end] = Math.max(spacings[end], length);
  });
  return spacings;
}

export function farinBasis(cells: NaturalCells, integration: NaturalIntegration): Basis {
  const { mesh, vertices } = cells,
    frames = new Frames(mesh),
    spacings = spacingsOf(cells),
    vectors = new Float64Array(4 * mesh.vertexCount);
  spacings.forEach((spacing, vertex) => {
    const [a, b] = frames.at(vertex),
      scale = 1 / (spacing * cross(a, b));
    vectors.set(
      [b[1], -b[0], -a[1], a[0]].map((entry) => scale * entry),
      4 * vertex,
    );
  });
  const scheme: NaturalScheme = { mesh: cells, functions: "farin", blend: 0, vectors },
    { offsets, items } = neighboursOfCells(cells);
  const cellNodes = {
    offsets: offsets.map((offset) => 3 * offset),
    items: sequence(3 * items.length).map((p) => 3 * items[Math.floor(p / 3)] + (p % 3)),
  };
  const space = cellSpace(
    cells,
    cellNodes,
    sequence(3 * mesh.vertexCount).map((node) => node / 3),
    (vertex) => 3 * vertex,
  );

  const pointOf = (vertex: number, [x, y]: Vector = [0, 0], step = 0): number[] => [
    vertices[2 * vertex] + step * x,
    vertices[2 * vertex + 1] + step * y,
  ];
  const difference = (vertex: number, k: number, step: number): Reading => [
    3 * vertex + 1 + k,
    DIFFERENCES.flatMap((_, j) => pointOf(vertex, frames.at(vertex)[k], j * step)),
    DIFFERENCES.map((weight) => (weight * spacings[vertex]) / step),
  ];
  /** Joins what `read` gives for each end of a facet: from its vertex, its tangent, and the chord to the other end. */
  const atEnds = (
    facet: number,
    read: (vertex: number, tangent: Vector, chord: Vector) => Reading[],
  ): FacetInterpolation =>
    together(
      [2 * facet, 2 * facet + 1].flatMap((end) =>
        read(mesh.facets.items[end], frames.tangent(end), chordFrom(mesh, end)),
      ),
    );
  const gradientAt = (vertex: number): Reading[] => [0, 1].map((k) => difference(vertex, k, spacings[vertex] / 256));

  return naturalBasis(
    scheme,
    space,
    {
      tabulate: cellTraces(scheme),
      interpolate: (facet) =>
        atEnds(facet, (vertex, tangent, chord) => {
          const frame = frames.at(vertex),
            k = frame.findIndex((direction) => isParallel(direction, tangent));
          return [
            [3 * vertex, pointOf(vertex), [1]],
            ...(k < 0 ? gradientAt(vertex) : [difference(vertex, k, dot(chord, frame[k]) / 4)]),
          ];
        }),
      slopes: {
        fromValues: (facet) => atEnds(facet, gradientAt),
        fromNormalSlope: (facet) =>
          atEnds(facet, (vertex, tangent) =>
            frames.at(vertex).flatMap((direction, k): Reading[] => {
              const outwards = Math.sign(cross(direction, chordFrom(mesh, 2 * facet)));
              return Math.abs(dot(direction, tangent)) < 1e-3
                ? [[3 * vertex + 1 + k, pointOf(vertex), [outwards * spacings[vertex]]]]
                : [];
            }),
          ),
      },
    },
    integration,
  );
}

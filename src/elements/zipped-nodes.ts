/**
 * The nodes that a zipped element keeps inside a cell. The fine nodes of a fan are numbered from the centre, 0, ring by
 * ring; ring ρ has ρ nodes in each triangle, starting on the spoke to its first vertex.
 */
import { polynomialCount } from "./high-order.ts";

export interface FineNode {
  readonly index: number;
  readonly triangle: number;
  /** From the centre. */
  readonly x: number;
  readonly y: number;
}

/** A node from the dealt triangle must add this share of what the best node of all would add to the rank. */
const RANK_SHARE = 0.1;

/** The triangle for each of `count` nodes: the first of each of as many near-equal groups, or else in turn. */
function dealNodes(count: number, triangles: number): number[] {
  const size = Math.floor(triangles / count),
    smaller = count - (triangles % count);
  return Array.from({ length: count }, (_, k) => (size === 0 ? k % triangles : k * size + Math.max(0, k - smaller)));
}

function innerNodes(spokes: readonly (readonly number[])[], order: number): FineNode[] {
  const nodes: FineNode[] = [];
  for (let ring = 1; ring < order; ring++) {
    spokes.forEach(([ax, ay], triangle) => {
      const [bx, by] = spokes[(triangle + 1) % spokes.length];
      for (let m = 0; m < ring; m++)
        nodes.push({
          index: nodes.length + 1,
          triangle,
          x: ((ring - m) * ax + m * bx) / order,
          y: ((ring - m) * ay + m * by) / order,
        });
    });
  }
  return nodes;
}

/** Each node's monomials from degree 1 up, in coordinates along the sides of the fan's largest triangle. */
function vandermonde(nodes: readonly FineNode[], spokes: readonly (readonly number[])[], degree: number): number[][] {
  const area = ([a, b]: (readonly number[])[]): number => a[0] * b[1] - a[1] * b[0];
  const sides = spokes
    .map((spoke, k) => [spoke, spokes[(k + 1) % spokes.length]])
    .reduce((best, each) => (area(each) > 1.001 * area(best) ? each : best));
  const [[ax, ay], [bx, by]] = sides,
    perArea = 1 / area(sides);
  return nodes.map(({ x, y }) => {
    const u = (x * by - y * bx) * perArea,
      v = (ax * y - ay * x) * perArea,
      row = [u, v];
    for (let d = 2; d <= degree; d++) {
      for (let j = 0; j < d; j++) row.push(u * row[row.length - d]);
      row.push(v * row[row.length - d - 1]);
    }
    return row;
  });
}

/**
 * The centre, and nodes spread over the triangles, on which the polynomials of degree order − 3 are unisolvent. Each is
 * the pivot of a QR step among those of its triangle; if that fails the rank test, the best of all is promoted.
 */
export function coarseNodes(spokes: readonly (readonly number[])[], order: number): FineNode[] {
  const chosen: FineNode[] = [{ index: 0, triangle: 0, x: 0, y: 0 }];
  if (order === 3) return chosen;
  const nodes = innerNodes(spokes, order),
    rows = vandermonde(nodes, spokes, order - 3);
  const dot = (a: number[], b: number[]): number => {
    let sum = 0;
    for (let k = 0; k < a.length; k++) sum += a[k] * b[k];
    return sum;
  };
  for (const triangle of dealNodes(polynomialCount(order - 3) - 1, spokes.length)) {
    // Near ties go to the earlier node, so that round-off does not decide them.
    const squares = rows.map((row) => dot(row, row));
    let best = 0,
      own = triangle;
    squares.forEach((square, k) => {
      if (square > 1.001 * squares[best]) best = k;
      if (nodes[k].triangle === triangle && square > 1.001 * squares[own]) own = k;
    });
    const pivot = squares[own] >= RANK_SHARE ** 2 * squares[best] ? own : best,
      direction = [...rows[pivot]];
    chosen.push(nodes[pivot]);
    for (const row of rows)
      for (let k = 0, part = dot(row, direction) / squares[pivot]; k < row.length; k++) row[k] -= part * direction[k];
  }
  return chosen;
}

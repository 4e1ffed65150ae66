// The exact volume V of a deformed virtual element, from its boundary. The projected gradient misses the volume that the
// higher modes sweep, and under a pressure of several μ they would lower the energy by sweeping it. Exact volumes add up
// to that of the body, so a uniform pressure does no work on any interior mode.
import { Doubles } from "../dense/arrays";
import { addScaled, dot } from "../dense/products";
import { scratchRecord } from "../dense/records";
import { scratch, scratchZeros } from "../dense/scratch";
import { Cells } from "../geometry/cells";
import { cellPolyhedron, Polyhedron } from "../geometry/polyhedron";
import { Vector, vectorAt } from "../geometry/vector";
import { Rule } from "../quadrature/rule";
import { Table } from "../table/table";

@unmanaged
export class CellVolume {
  /** V − V₀, and the first and second derivatives of V by the cell's DOFs. */
  change: f64;
  gradient: Doubles;
  hessian: Doubles;
}

/** ∫ Lᵢ Lⱼ′ for the Lagrange polynomials of the Lobatto points and i ≠ j, which that rule integrates exactly. */
function integrateEdgeProduct(lobatto: Rule, i: i32, j: i32): f64 {
  const t = lobatto.coordinate(0);
  let product = lobatto.weights[i] / (t[j] - t[i]);
  for (let k = 0; k < lobatto.count; k++) if (k != i && k != j) product *= (t[i] - t[k]) / (t[j] - t[k]);
  return product;
}

/** The table's index of node j, from 0 to `order`, along an edge. */
function getEdgeNode(vertexCount: i32, order: i32, edge: i32, j: i32): i32 {
  if (j == 0) return edge;
  return j == order ? (edge + 1) % vertexCount : vertexCount + edge * (order - 1) + j - 1;
}

/** V = ∮ x dy = Σ x_a A_ab y_b, with the antisymmetric A_ab = ∮ φ_a dφ_b. */
function addPolygonHessian(hessian: Doubles, table: Table, vertexCount: i32): void {
  const n = 2 * table.size;
  const order = table.virtualOrder;
  for (let i = 0; i <= order; i++) {
    for (let j = 0; j <= order; j++) {
      if (i == j) continue;
      const entry = order == 1 ? 0.5 * <f64>(j - i) : integrateEdgeProduct(table.edgeRule, i, j);
      for (let edge = 0; edge < vertexCount; edge++) {
        const x = 2 * getEdgeNode(vertexCount, order, edge, i);
        const y = 2 * getEdgeNode(vertexCount, order, edge, j) + 1;
        hessian[x * n + y] += entry;
        hessian[y * n + x] += entry;
      }
    }
  }
}

/** Adds factor ε_ijk w_k to the block of vertex a and surface point b, and its transpose. A face centre is its vertices' mean. */
function addSkewBlock(hessian: Doubles, polyhedron: Polyhedron, a: i32, b: i32, w: Vector, factor: f64): void {
  const size = polyhedron.size;
  if (a >= size) return addSkewBlock(hessian, polyhedron, b, a, w, -factor);
  const n = 3 * size;
  const count = b < size ? 1 : polyhedron.ringSize(b - size);
  for (let k = 0; k < count; k++) {
    const vertex = b < size ? b : polyhedron.ring(b - size)[k];
    const block = hessian.from(3 * (a * n + vertex));
    const mirror = hessian.from(3 * (vertex * n + a));
    for (let i = 0; i < 3; i++) {
      const j = (i + 1) % 3;
      const entry = (factor * w[3 - i - j]) / <f64>count;
      block[i * n + j] += entry;
      block[j * n + i] -= entry;
      mirror[j * n + i] += entry;
      mirror[i * n + j] -= entry;
    }
  }
}

/** The Hessian of V = Σ det(y₀, y₁, y₂) / 6 over the surface's triangles, which is linear in the vertices' positions y. */
function addPolyhedronHessian(hessian: Doubles, polyhedron: Polyhedron, positions: Doubles): void {
  const size = polyhedron.size;
  const y = scratchZeros(3 * (size + polyhedron.faceCount));
  y.copy(positions, 3 * size);
  for (let face = 0; face < polyhedron.faceCount; face++) {
    const count = polyhedron.ringSize(face);
    for (let k = 0; k < count; k++) vectorAt(y, size + face).add(1 / <f64>count, vectorAt(y, polyhedron.ring(face)[k]));
  }
  for (let t = 0; t < polyhedron.triangleCount; t++) {
    const corners = polyhedron.triangles.from(3 * t);
    for (let k = 0; k < 3; k++)
      addSkewBlock(hessian, polyhedron, corners[k], corners[(k + 1) % 3], vectorAt(y, corners[(k + 2) % 3]), 1.0 / 6);
  }
}

/** Adds the term of V that is homogeneous of `degree` in u, given its Hessian. */
function addHomogeneousTerm(volume: CellVolume, hessian: Doubles, u: Doubles, n: i32, degree: f64): void {
  for (let i = 0; i < n; i++) {
    const derivative = dot(hessian.from(i * n), u, n) / (degree - 1);
    volume.gradient[i] += derivative;
    volume.change += (derivative * u[i]) / degree;
  }
  addScaled(volume.hessian, 1, hessian, n * n);
}

/** V is expanded in powers of the displacement u, so that tiny strains keep their digits. */
export function computeCellVolume(cells: Cells, table: Table, u: Doubles): CellVolume {
  const d = table.dimension;
  const n = table.size * d;
  const volume = scratchRecord<CellVolume>();
  volume.gradient = scratch(n);
  volume.hessian = scratchZeros(n * n);
  for (let i = 0; i < n; i++)
    volume.gradient[i] = dot(table.weights, table.gradients.from(i * table.stride), table.stride);
  volume.change = dot(volume.gradient, u, n);
  // A translation changes no term, but would cost digits.
  const relative = scratch(n);
  for (let i = 0; i < n; i++) relative[i] = u[i] - u[i % d];
  const hessian = scratchZeros(n * n);
  if (d == 2) {
    addPolygonHessian(hessian, table, cells.vertexCount(table.cell));
    addHomogeneousTerm(volume, hessian, relative, n, 2);
    return volume;
  }
  const polyhedron = cellPolyhedron(cells, table.cell);
  addPolyhedronHessian(hessian, polyhedron, polyhedron.points);
  addHomogeneousTerm(volume, hessian, relative, n, 2);
  hessian.fill(n * n, 0);
  addPolyhedronHessian(hessian, polyhedron, relative);
  addHomogeneousTerm(volume, hessian, relative, n, 3);
  return volume;
}

/** The mapped Laplace basis on the unit square with hanging nodes, reduced to a few points that integrate its stiffness exactly. */
import { denseEigenpairs } from "../geometry/eigen.ts";
import { lineRule, productRule } from "../space/rules.ts";

/** Rows over the points: [function][point] and [function][axis][point]. */
interface Tabulation {
  readonly x: number[];
  readonly y: number[];
  readonly weights: number[];
  readonly values: number[][];
  readonly gradients: number[][];
}

/** Counter-clockwise from the origin. Bits 0 to 3 of the mask put a node on the bottom, right, top and left side. */
export function patternNodes(mask: number): number[][] {
  const all = [
    [0, 0],
    [0.5, 0],
    [1, 0],
    [1, 0.5],
    [1, 1],
    [0.5, 1],
    [0, 1],
    [0, 0.5],
  ];
  return all.filter((_, k) => k % 2 === 0 || mask & (1 << (k >> 1)));
}

const dot = (a: readonly number[], b: readonly number[]): number => a.reduce((sum, entry, k) => sum + entry * b[k], 0);
const regularVertex = (n: number, a: number): number[] => [
  Math.cos((2 * Math.PI * a) / n),
  Math.sin((2 * Math.PI * a) / n),
];

/** At a point of the regular polygon: the functions, their image, its Jacobian, and their gradients in the square. */
function mapPoint(
  nodes: readonly number[][],
  normals: readonly number[][],
  u: number,
  v: number,
): { values: number[]; point: number[]; jacobian: number[]; determinant: number; gradients: number[] } {
  const n = nodes.length,
    perHeight = normals.map(([nx, ny]) => 1 / (Math.cos(Math.PI / n) - nx * u - ny * v));
  const weights = perHeight.map((own, a) => own * perHeight[(a + n - 1) % n]),
    total = weights.reduce((a, b) => a + b),
    values = weights.map((w) => w / total);
  const [du, dv] = [0, 1].map((k) => {
    const logs = normals.map(
        (normal, a) => normal[k] * perHeight[a] + normals[(a + n - 1) % n][k] * perHeight[(a + n - 1) % n],
      ),
      mean = dot(values, logs);
    return logs.map((log, a) => values[a] * (log - mean));
  });
  const axes = [0, 1].map((k) => nodes.map((node) => node[k])),
    jacobian = axes.flatMap((axis) => [dot(axis, du), dot(axis, dv)]);
  const [xu, xv, yu, yv] = jacobian,
    determinant = xu * yv - xv * yu;
  const gradients = values.flatMap((_, a) => [
    (yv * du[a] - yu * dv[a]) / determinant,
    (xu * dv[a] - xv * du[a]) / determinant,
  ]);
  return { values, point: axes.map((axis) => dot(axis, values)), jacobian, determinant, gradients };
}

/**
 * ∫ ∂ᵢφ_a ∂ⱼφ_b. The Jacobian vanishes at a hanging node, so each half of each fan triangle takes a Duffy rule that is
 * collapsed at the polygon's vertex.
 */
function gradientProducts(nodes: readonly number[][], normals: readonly number[][]): Float64Array {
  const n = nodes.length,
    size = 2 * n,
    products = new Float64Array(size * size),
    halfArea = Math.sin((2 * Math.PI) / n) / 4;
  const {
    weights,
    coordinates: [radii, shares],
  } = productRule(lineRule(31), lineRule(31));
  for (let half = 0; half < size; half++) {
    const [vx, vy] = regularVertex(n, half >> 1),
      [wx, wy] = regularVertex(n, (half >> 1) + (half & 1 ? 1 : -1));
    weights.forEach((weight, q) => {
      const r = radii[q],
        s = shares[q] / 2,
        { gradients, determinant } = mapPoint(
          nodes,
          normals,
          (1 - r) * vx + r * s * (vx + wx),
          (1 - r) * vy + r * s * (vy + wy),
        );
      const w = 2 * weight * r * halfArea * determinant;
      for (let i = 0; i < size; i++)
        for (let j = 0; j < size; j++) products[i * size + j] += w * gradients[i] * gradients[j];
    });
  }
  return products;
}

/** The functions at Gauss points of the square, which Newton's method finds in the regular polygon. */
function atGaussPoints(
  nodes: readonly number[][],
  normals: readonly number[][],
  alongX: number,
  alongY: number,
): Tabulation {
  const {
    weights,
    coordinates: [x, y],
  } = productRule(lineRule(2 * alongX - 1), lineRule(2 * alongY - 1));
  const found = x.map((_, q) => {
    for (let u = 0, v = 0, step = 0; ; step++) {
      const mapped = mapPoint(nodes, normals, u, v),
        {
          point,
          jacobian: [xu, xv, yu, yv],
          determinant,
        } = mapped;
      if (step === 24) return mapped;
      const scale = (step < 8 ? 0.5 : 1) / determinant,
        dx = x[q] - point[0],
        dy = y[q] - point[1];
      [u, v] = [u + scale * (yv * dx - xv * dy), v + scale * (xu * dy - yu * dx)];
    }
  });
  const rows = (key: "values" | "gradients"): number[][] =>
    found[0][key].map((_, k) => found.map((each) => each[key][k]));
  return { x: [...x], y: [...y], weights: [...weights], values: rows("values"), gradients: rows("gradients") };
}

/** A symmetric semidefinite matrix to a power, on its range, applied to rows. */
function applyPower(entry: (i: number, j: number) => number, exponent: number, rows: readonly number[][]): number[][] {
  const result = rows.map((row) => row.map(() => 0));
  for (const { value, vector } of denseEigenpairs(rows.length, entry).filter((pair) => pair.value > 1e-9)) {
    const along = rows[0].map((_, q) => value ** exponent * rows.reduce((sum, row, i) => sum + vector[i] * row[q], 0));
    result.forEach((row, i) => along.forEach((each, q) => (row[q] += vector[i] * each)));
  }
  return result;
}

/**
 * The gradients' parts about their mean are multiplied by G^½ Q^−½, where G holds their exact products and Q those by
 * the rule. The rule then gives the exact stiffness for any constant material, and stays consistent for any other.
 */
function exactTabulation(mask: number): Tabulation {
  const nodes = patternNodes(mask),
    n = nodes.length,
    normals = nodes.map((_, a) => regularVertex(n, a + 0.5));
  const table = mask === 0 ? atGaussPoints(nodes, normals, 2, 2) : atGaussPoints(nodes, normals, 4, n > 6 ? 4 : 3);
  const exact = gradientProducts(nodes, normals),
    { weights } = table;
  const means = nodes.flatMap((_, a) => [
    (nodes[(a + 1) % n][1] - nodes[(a + n - 1) % n][1]) / 2,
    (nodes[(a + n - 1) % n][0] - nodes[(a + 1) % n][0]) / 2,
  ]);
  const parts = table.gradients.map((row) => row.map((entry) => entry - dot(weights, row)));
  const whitened = applyPower(
    (i, j) =>
      dot(
        weights,
        parts[i].map((entry, q) => entry * parts[j][q]),
      ),
    -0.5,
    parts,
  );
  const corrected = applyPower((i, j) => exact[i * 2 * n + j] - means[i] * means[j], 0.5, whitened);
  return { ...table, gradients: corrected.map((row, i) => row.map((entry) => entry + means[i])) };
}

const known = new Map<number, number[]>();

/** As assembly/elements/stored.ts reads it. Each pattern is computed when first met. */
export function storedTable(mask: number): number[] {
  if (!known.has(mask)) {
    const { x, y, weights, values, gradients } = exactTabulation(mask);
    known.set(mask, [x.length, 0, ...x, ...y, ...weights, ...values.flat(), ...gradients.flat()]);
  }
  return known.get(mask) ?? [];
}

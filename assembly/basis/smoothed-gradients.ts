// Values and smoothed gradients of discrete harmonic functions at the points of a table.
import { Doubles, Ints } from "../dense/arrays";
import { scratchInts, scratchZeros } from "../dense/scratch";
import { add, addMul, first, mul, second, splat, sub } from "../dense/simd";
import { pointOf } from "../quadrature/polyhedron";
import { Table } from "../table/table";
import { Harmonics } from "./solid-harmonic";

/** A tetrahedron below this share of the mean volume counts for less in a node's gradient, so that slivers do no harm. */
const SLIVER: f64 = 0.02;

/** Adds weight times the functions' gradients on tetrahedron t to sums laid out as [pair of functions][axis][function]. @inline */
function addGradients(h: Harmonics, t: i32, weight: f64, sums: Doubles): void {
  const mesh = h.mesh,
    a = h.row(mesh.node(t, 0)),
    b = h.row(mesh.node(t, 1)),
    c = h.row(mesh.node(t, 2)),
    d = h.row(mesh.node(t, 3));
  const ga = mesh.gradients.from(12 * t),
    gb = ga.from(3),
    gc = ga.from(6),
    scale = splat(weight);
  for (let f = 0, width = h.width; f < width; f += 2, sums = sums.from(6)) {
    const last = d.pair(f),
      p = mul(scale, sub(a.pair(f), last)),
      q = mul(scale, sub(b.pair(f), last)),
      r = mul(scale, sub(c.pair(f), last));
    sums.setPair(0, add(addMul(sums.pair0, p, ga.twice0), addMul(mul(q, gb.twice0), r, gc.twice0)));
    sums.setPair(2, add(addMul(sums.pair1, p, ga.twice1), addMul(mul(q, gb.twice1), r, gc.twice1)));
    sums.addPair(4, addMul(addMul(mul(p, ga.twice2), q, gb.twice2), r, gc.twice2));
  }
}

/** Σ shares · rows for one pair of entries. @inline */
function blend(shares: Doubles, a: Doubles, b: Doubles, c: Doubles, d: Doubles, at: i32): v128 {
  return add(
    addMul(mul(shares.twice0, a.pair(at)), shares.twice1, b.pair(at)),
    addMul(mul(shares.twice2, c.pair(at)), shares.twice3, d.pair(at)),
  );
}

/** The gradient at a node is the mean of those of its tetrahedra. `holders` has the tetrahedron of each point. */
export function interpolateHarmonics(h: Harmonics, volume: f64, holders: Ints, table: Table): void {
  const mesh = h.mesh,
    length = 3 * h.width,
    stride = table.stride,
    slots = scratchInts(h.nodeCount),
    perSliver = <f64>mesh.count / (SLIVER * volume);
  let wanted = 0;
  slots.fill(h.nodeCount, -1);
  for (let q = 0; q < stride; q++)
    for (let k = 0; k < 4; k++) if (slots[mesh.node(holders[q], k)] < 0) slots[mesh.node(holders[q], k)] = wanted++;
  const sums = scratchZeros(wanted * length),
    totals = scratchZeros(wanted),
    shares = scratchZeros(4),
    scaled = scratchZeros(4);
  for (let p = 0; p < 4 * mesh.count; p++) {
    const slot = slots[mesh.corners[p]];
    if (slot < 0) continue;
    const share = mesh.volumes[p >> 2] * perSliver,
      weight = share < 1 ? share : 1;
    addGradients(h, p >> 2, weight, sums.from(slot * length));
    totals[slot] += weight;
  }
  for (let q = 0; q < stride; q++) {
    const t = holders[q],
      x = pointOf(table, q),
      nodes = mesh.corners.from(4 * t);
    for (let k = 0; k < 4; k++) {
      shares[k] = mesh.barycentric(t, k, x);
      scaled[k] = shares[k] / totals[slots[nodes[k]]];
    }
    const a = sums.from(slots[nodes[0]] * length),
      b = sums.from(slots[nodes[1]] * length),
      c = sums.from(slots[nodes[2]] * length),
      d = sums.from(slots[nodes[3]] * length);
    for (let f = 0, n = h.size; f < n; f += 2) {
      const value = blend(shares, h.row(nodes[0]), h.row(nodes[1]), h.row(nodes[2]), h.row(nodes[3]), f),
        hasTwin = f + 1 < n;
      table.values[f * stride + q] = first(value);
      if (hasTwin) table.values[(f + 1) * stride + q] = second(value);
      for (let k = 0, to = table.gradients.from(3 * f * stride + q); k < 3; k++, to = to.from(stride)) {
        const gradient = blend(scaled, a, b, c, d, 3 * f + 2 * k);
        to[0] = first(gradient);
        if (hasTwin) to[3 * stride] = second(gradient);
      }
    }
  }
}

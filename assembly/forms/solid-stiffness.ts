// The elastic stiffness in space for a uniform Poisson's ratio. The two lanes of a vector are two nodes, so that the nine
// sums of a pair of 3 × 3 blocks stay in registers and a table of one point wastes nothing.
import { Doubles, even } from "../dense/arrays";
import { scratch } from "../dense/scratch";
import { add, addMul, firsts, mul, seconds, splat } from "../dense/simd";
import { Table } from "../table/table";

/** Three pairs in a row: x, y and z for two nodes. */
@unmanaged
class Twins {
  x: v128;
  y: v128;
  z: v128;

  @inline after(count: i32): Twins {
    return changetype<Twins>(changetype<usize>(this) + <usize>count * 48);
  }
  /** One node's entries in both lanes, if this is shifted to its lane. */
  @inline get bothX(): v128 {
    return v128.load64_splat(changetype<usize>(this), 0);
  }
  @inline get bothY(): v128 {
    return v128.load64_splat(changetype<usize>(this), 16);
  }
  @inline get bothZ(): v128 {
    return v128.load64_splat(changetype<usize>(this), 32);
  }
}

/** The gradients as [pair of nodes][point][axis][node], plain and times the weights. An odd last node is its own twin. */
function packGradients(table: Table, weights: Doubles, plain: Doubles, weighted: Doubles): void {
  const stride = table.stride;
  for (let a = 0, n = table.size; a < n; a += 2) {
    for (let k = 0; k < 3; k++) {
      const one = table.gradients.from((3 * a + k) * stride),
        other = a + 1 < n ? one.from(3 * stride) : one;
      for (let q = 0, at = 3 * a * stride + 2 * k; q < stride; q += 2, at += 12) {
        const u = one.pair(q),
          v = other.pair(q),
          low = firsts(u, v),
          high = seconds(u, v);
        plain.setPair(at, low);
        plain.setPair(at + 6, high);
        weighted.setPair(at, mul(low, weights.twice(q)));
        weighted.setPair(at + 6, mul(high, weights.twice(q + 1)));
      }
    }
  }
}

/** One row of two blocks side by side. @inline */
function storeRow(row: Doubles, x: v128, y: v128, z: v128): void {
  const to = changetype<Twins>(row);
  to.x = firsts(x, y);
  to.y = v128.shuffle<f64>(z, x, 0, 3);
  to.z = seconds(y, z);
}

/** One row of the block in the first lanes. @inline */
function storeFirst(row: Doubles, x: v128, y: v128, z: v128): void {
  row.setPair(0, firsts(x, y));
  v128.store64_lane(changetype<usize>(row), z, 0, 16);
}

/** @inline */
function storeSecond(row: Doubles, x: v128, y: v128, z: v128): void {
  row.setPair(0, seconds(x, y));
  v128.store64_lane(changetype<usize>(row), z, 1, 16);
}

/** K_aibj = ratio s_ij + s_ji + δ_ij (tr s + factor S_ab), with s_ij = Σ mu ∂ᵢφ_a ∂ⱼφ_b and S the table's stabilisation. */
export function setSolidStiffness(table: Table, mu: Doubles, ratio: f64, factor: f64): void {
  const n = table.size,
    width = 3 * n,
    stride = table.stride,
    count = table.count,
    stabilisation = table.stabilisation;
  const plain = scratch(3 * even(n) * stride),
    weighted = scratch(3 * even(n) * stride),
    scale = splat(ratio);
  packGradients(table, mu, plain, weighted);
  for (let a = 0; a < n; a++) {
    const own = changetype<Twins>(weighted.from(3 * (a & ~1) * stride + (a & 1))),
      end = own.after(count);
    for (let b = 0; b <= a; b += 2) {
      let p = own,
        r = changetype<Twins>(plain.from(3 * b * stride));
      let xx = mul(p.bothX, r.x),
        xy = mul(p.bothX, r.y),
        xz = mul(p.bothX, r.z);
      let yx = mul(p.bothY, r.x),
        yy = mul(p.bothY, r.y),
        yz = mul(p.bothY, r.z);
      let zx = mul(p.bothZ, r.x),
        zy = mul(p.bothZ, r.y),
        zz = mul(p.bothZ, r.z);
      for (p = p.after(1); p != end; p = p.after(1)) {
        r = r.after(1);
        const x = r.x,
          y = r.y,
          z = r.z,
          px = p.bothX;
        xx = addMul(xx, px, x);
        xy = addMul(xy, px, y);
        xz = addMul(xz, px, z);
        const py = p.bothY;
        yx = addMul(yx, py, x);
        yy = addMul(yy, py, y);
        yz = addMul(yz, py, z);
        const pz = p.bothZ;
        zx = addMul(zx, pz, x);
        zy = addMul(zy, pz, y);
        zz = addMul(zz, pz, z);
      }
      let diagonal = add(add(xx, yy), zz);
      if (stabilisation.exists) diagonal = addMul(diagonal, splat(factor), stabilisation.pair(a * n + b));
      const kxx = addMul(add(diagonal, xx), scale, xx),
        kxy = addMul(yx, scale, xy),
        kxz = addMul(zx, scale, xz);
      const kyx = addMul(xy, scale, yx),
        kyy = addMul(add(diagonal, yy), scale, yy),
        kyz = addMul(zy, scale, yz);
      const kzx = addMul(xz, scale, zx),
        kzy = addMul(yz, scale, zy),
        kzz = addMul(add(diagonal, zz), scale, zz);
      const block = table.matrix.from(3 * (a * width + b)),
        mirror = table.matrix.from(3 * (b * width + a));
      storeFirst(mirror, kxx, kyx, kzx);
      storeFirst(mirror.from(width), kxy, kyy, kzy);
      storeFirst(mirror.from(2 * width), kxz, kyz, kzz);
      if (b == a) continue;
      storeRow(block, kxx, kxy, kxz);
      storeRow(block.from(width), kyx, kyy, kyz);
      storeRow(block.from(2 * width), kzx, kzy, kzz);
      storeSecond(mirror.from(3 * width), kxx, kyx, kzx);
      storeSecond(mirror.from(4 * width), kxy, kyy, kzy);
      storeSecond(mirror.from(5 * width), kxz, kyz, kzz);
    }
  }
}

import { scratchBytes } from "../dense/scratch";
import { add, addMul, dot2, mul, splat } from "../dense/simd";

/** A function's value, gradient and Hessian at two points. */
@unmanaged
export class Jet {
  value: v128;
  x: v128;
  y: v128;
  xx: v128;
  yy: v128;
  xy: v128;

  /** Entry i of the array that starts here. */
  @inline at(i: i32): Jet {
    return changetype<Jet>(changetype<usize>(this) + <usize>i * offsetof<Jet>());
  }

  /** A function whose Hessian is `curvature` times the identity. */
  @inline set(value: v128, x: v128, y: v128, curvature: f64 = 0): Jet {
    this.value = value;
    this.x = x;
    this.y = y;
    this.xx = this.yy = splat(curvature);
    this.xy = splat(0);
    return this;
  }

  @inline setConstant(value: v128): Jet {
    return this.set(value, splat(0), splat(0));
  }

  @inline clear(): Jet {
    return this.setConstant(splat(0));
  }

  @inline addScaled(factor: v128, f: Jet): Jet {
    this.value = addMul(this.value, factor, f.value);
    this.x = addMul(this.x, factor, f.x);
    this.y = addMul(this.y, factor, f.y);
    this.xx = addMul(this.xx, factor, f.xx);
    this.yy = addMul(this.yy, factor, f.yy);
    this.xy = addMul(this.xy, factor, f.xy);
    return this;
  }

  /** Either factor may be this jet itself. */
  setProduct(f: Jet, g: Jet): Jet {
    const u = f.value,
      ux = f.x,
      uy = f.y,
      v = g.value,
      vx = g.x,
      vy = g.y;
    this.xx = addMul(dot2(u, v, g.xx, f.xx), add(ux, ux), vx);
    this.yy = addMul(dot2(u, v, g.yy, f.yy), add(uy, uy), vy);
    this.xy = add(dot2(u, v, g.xy, f.xy), dot2(ux, uy, vy, vx));
    this.x = dot2(u, v, vx, ux);
    this.y = dot2(u, v, vy, uy);
    this.value = mul(u, v);
    return this;
  }

  /** Moves the points by (dx, dy), along the Taylor polynomial. */
  shift(dx: v128, dy: v128): void {
    const x = add(this.x, dot2(this.xx, this.xy, dx, dy)),
      y = add(this.y, dot2(this.xy, this.yy, dx, dy));
    this.value = addMul(this.value, splat(0.5), dot2(add(this.x, x), add(this.y, y), dx, dy));
    this.x = x;
    this.y = y;
  }
}

/** Not cleared. */
export function scratchJets(count: i32): Jet {
  return changetype<Jet>(scratchBytes(<u64>count * offsetof<Jet>()));
}

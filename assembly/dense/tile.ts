import { Doubles } from "./arrays";
import { addMul, splat } from "./simd";

/**
 * tile = A Bᵀ for two strips of four rows, all stored column by column. The eight sums stay in registers;
 * a larger tile would spill.
 * @inline
 */
export function multiplyStrips(tile: Doubles, stripA: Doubles, stripB: Doubles, depth: i32): void {
  let top0 = splat(0),
    top1 = top0,
    top2 = top0,
    top3 = top0,
    low0 = top0,
    low1 = top0,
    low2 = top0,
    low3 = top0;
  for (let a = stripA, b = stripB, end = stripA.from(4 * depth); a != end; a = a.from(4), b = b.from(4)) {
    const top = a.pair0,
      low = a.pair1;
    const b0 = b.twice0;
    top0 = addMul(top0, top, b0);
    low0 = addMul(low0, low, b0);
    const b1 = b.twice1;
    top1 = addMul(top1, top, b1);
    low1 = addMul(low1, low, b1);
    const b2 = b.twice2;
    top2 = addMul(top2, top, b2);
    low2 = addMul(low2, low, b2);
    const b3 = b.twice3;
    top3 = addMul(top3, top, b3);
    low3 = addMul(low3, low, b3);
  }
  tile.setPair(0, top0);
  tile.setPair(2, low0);
  tile.setPair(4, top1);
  tile.setPair(6, low1);
  tile.setPair(8, top2);
  tile.setPair(10, low2);
  tile.setPair(12, top3);
  tile.setPair(14, low3);
}

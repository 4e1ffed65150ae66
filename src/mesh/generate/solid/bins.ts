import { type Lists, transpose, uniformLists } from "../../../lists.ts";

/** Points of a box at the origin, sorted into cubes that hold about one each. */
export class Bins {
  readonly width: number;
  /** What {@link gather} found, nearest first. */
  readonly found: Int32Array;
  readonly squares: Float64Array;
  private readonly counts: number[];
  private readonly members: Lists;
  private readonly points: Float64Array;

  constructor(points: Float64Array, size: readonly number[]) {
    this.points = points;
    const count = points.length / 3,
      along = (width: number): number[] => size.map((length) => Math.ceil(length / width));
    let width = Math.cbrt((size[0] * size[1] * size[2]) / count);
    while (along(width).reduce((a, b) => a * b) > 2 * count) width *= 1.25;
    const [nx, ny, nz] = (this.counts = along((this.width = width))),
      bins = new Int32Array(count);
    for (let i = 0; i < count; i++)
      bins[i] =
        this.binOf(points[3 * i], 0) + nx * (this.binOf(points[3 * i + 1], 1) + ny * this.binOf(points[3 * i + 2], 2));
    this.members = transpose(uniformLists(bins, 1), nx * ny * nz);
    this.found = new Int32Array(count);
    this.squares = new Float64Array(count);
  }

  /** Finds the other points that are at least `near` and less than `far` from point i, and returns how many. */
  gather(i: number, near: number, far: number): number {
    const {
      points,
      found,
      squares,
      counts: [nx, ny],
      members: { offsets, items },
    } = this;
    const x = points[3 * i],
      y = points[3 * i + 1],
      z = points[3 * i + 2],
      least = near * near,
      most = far * far;
    const left = this.binOf(x - far, 0),
      right = this.binOf(x + far, 0),
      low = this.binOf(y - far, 1),
      high = this.binOf(y + far, 1);
    let count = 0;
    for (let layer = this.binOf(z - far, 2), last = this.binOf(z + far, 2); layer <= last; layer++) {
      for (let row = low + ny * layer; row <= high + ny * layer; row++) {
        for (let p = offsets[left + nx * row], end = offsets[right + 1 + nx * row]; p < end; p++) {
          const j = items[p],
            dx = points[3 * j] - x,
            dy = points[3 * j + 1] - y,
            dz = points[3 * j + 2] - z,
            squared = dx * dx + dy * dy + dz * dz;
          if (squared >= most || squared < least || j === i) continue;
          squares[count] = squared;
          found[count++] = j;
        }
      }
    }
    this.sort(count);
    return count;
  }

  /** Shell's sort, which is an insertion sort on the usual few. */
  private sort(count: number): void {
    const { found, squares } = this;
    let gap = 1;
    while (gap * 24 < count) gap = 3 * gap + 1;
    for (; gap > 0; gap = (gap - 1) / 3) {
      for (let k = gap; k < count; k++) {
        const point = found[k],
          squared = squares[k];
        let at = k;
        for (; at >= gap && squares[at - gap] > squared; at -= gap) {
          squares[at] = squares[at - gap];
          found[at] = found[at - gap];
        }
        squares[at] = squared;
        found[at] = point;
      }
    }
  }

  private binOf(coordinate: number, axis: number): number {
    return Math.max(0, Math.min(this.counts[axis] - 1, Math.floor(coordinate / this.width))) | 0;
  }
}

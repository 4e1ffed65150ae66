/** A convex polyhedron that planes cut down. Each vertex is a triple of planes, as in Ray et al. (2018). */

/** A vertex this close to a plane is not cut off, in units of the cell size. */
const ROUND_OFF = 1e-12;
/** Closer than this, cells that share the vertex could decide differently. */
const TIE = 1e-9;

export class ConvexCell {
  vertexCount = 0;
  planeCount = 0;
  /** How many decisions were too close to trust. */
  ties = 0;
  /** n and d of each half-space n · x ≤ d, and what the caller calls it. */
  planes = new Float64Array();
  names = new Int32Array();
  xyz = new Float64Array();
  /** The planes at each vertex, counter-clockwise from outside. */
  triples = new Int32Array();
  private heights = new Float64Array();
  /** At a · capacity + b, the vertex whose triple has b right after a. */
  private links = new Int32Array();
  private capacity = 0;

  /** The box from −reach to reach. */
  setBox(reach: number): void {
    this.vertexCount = this.planeCount = 0;
    for (let side = 0; side < 6; side++) {
      const [x, y, z] = [0, 1, 2].map((axis) => (axis === side >> 1 ? 2 * (side & 1) - 1 : 0));
      this.addPlane(x, y, z, reach, 0);
    }
    for (let c = 0; c < 8; c++) {
      const [x, y, z] = [c & 1, (c >> 1) & 1, c >> 2],
        isEven = (x + y + z) % 2 === 1;
      this.setVertex(
        this.vertexCount++,
        x,
        isEven ? 2 + y : 4 + z,
        isEven ? 4 + z : 2 + y,
        reach * (2 * x - 1),
        reach * (2 * y - 1),
        reach * (2 * z - 1),
      );
    }
  }

  /** Another cell, seen from the point (x, y, z). */
  setCopy({ planes, names, planeCount, triples, xyz, vertexCount }: ConvexCell, x: number, y: number, z: number): void {
    this.planeCount = 0;
    for (let p = 0; p < 4 * planeCount; p += 4)
      this.addPlane(
        planes[p],
        planes[p + 1],
        planes[p + 2],
        planes[p + 3] - planes[p] * x - planes[p + 1] * y - planes[p + 2] * z,
        names[p >> 2],
      );
    for (let v = 0, p = 0; v < vertexCount; v++, p += 3)
      this.setVertex(v, triples[p], triples[p + 1], triples[p + 2], xyz[p] - x, xyz[p + 1] - y, xyz[p + 2] - z);
    this.vertexCount = vertexCount;
  }

  /** Keeps the part where n · x ≤ d + shift, and tells whether that cut anything. The plane is recorded without its shift. */
  clip(nx: number, ny: number, nz: number, d: number, shift: number, name: number): boolean {
    const count = this.vertexCount,
      limit = d + shift;
    let highest = -Infinity;
    for (let v = 0, { xyz, heights } = this; v < count; v++) {
      const height = (heights[v] = nx * xyz[3 * v] + ny * xyz[3 * v + 1] + nz * xyz[3 * v + 2] - limit);
      if (height > highest) highest = height;
    }
    if (Math.abs(highest) < TIE) this.ties++;
    if (highest <= ROUND_OFF) return false;
    const plane = this.addPlane(nx, ny, nz, d, name),
      { xyz, heights, triples } = this;
    let end = count;
    for (let v = 0; v < count; v++) {
      if (Math.abs(heights[v]) < TIE) this.ties++;
      for (let k = 0; heights[v] > ROUND_OFF && k < 3; k++) {
        const a = triples[3 * v + k],
          b = triples[3 * v + (k === 2 ? 0 : k + 1)],
          kept = this.vertexAt(b, a);
        if (kept >= count || heights[kept] > ROUND_OFF) continue;
        const t = Math.max(0, heights[kept] / (heights[kept] - heights[v])),
          from = 3 * kept,
          to = 3 * v;
        heights[end] = 0;
        this.setVertex(
          end++,
          a,
          b,
          plane,
          xyz[from] + t * (xyz[to] - xyz[from]),
          xyz[from + 1] + t * (xyz[to + 1] - xyz[from + 1]),
          xyz[from + 2] + t * (xyz[to + 2] - xyz[from + 2]),
        );
      }
    }
    for (let v = Math.min(count, end) - 1; v >= 0; v--) {
      if (heights[v] <= ROUND_OFF) continue;
      const last = 3 * --end;
      if (end > v)
        this.setVertex(v, triples[last], triples[last + 1], triples[last + 2], xyz[last], xyz[last + 1], xyz[last + 2]);
    }
    this.vertexCount = end;
    return true;
  }

  vertexAt(a: number, b: number): number {
    return this.links[a * this.capacity + b];
  }

  /** The vertex after v, counter-clockwise round the face of its plane k. */
  after(v: number, k: number): number {
    return this.vertexAt(this.triples[3 * v + k], this.triples[3 * v + (k === 0 ? 2 : k - 1)]);
  }

  squaredRadius(): number {
    let largest = 0;
    for (let p = 0, { xyz } = this, end = 3 * this.vertexCount; p < end; p += 3) {
      const squared = xyz[p] * xyz[p] + xyz[p + 1] * xyz[p + 1] + xyz[p + 2] * xyz[p + 2];
      if (squared > largest) largest = squared;
    }
    return largest;
  }

  hasEdgeBelow(length: number): boolean {
    for (let v = 0, { xyz } = this; v < this.vertexCount; v++) {
      for (let k = 0; k < 3; k++) {
        const a = 3 * v,
          b = 3 * this.after(v, k);
        if (
          b > a &&
          (xyz[a] - xyz[b]) ** 2 + (xyz[a + 1] - xyz[b + 1]) ** 2 + (xyz[a + 2] - xyz[b + 2]) ** 2 < length * length
        )
          return true;
      }
    }
    return false;
  }

  /** The centroid and the volume, from the tetrahedra between the origin and a fan on each face. */
  measure(): [x: number, y: number, z: number, volume: number] {
    const { xyz, triples, heights: hubs } = this;
    let x = 0,
      y = 0,
      z = 0,
      total = 0;
    for (let p = 0; p < 3 * this.vertexCount; p++) hubs[triples[p]] = p - (p % 3);
    for (let v = 0; v < this.vertexCount; v++) {
      for (let k = 0; k < 3; k++) {
        const a = hubs[triples[3 * v + k]] | 0,
          b = 3 * v,
          c = 3 * this.after(v, k);
        if (a === b || a === c) continue;
        const six =
          xyz[a] * (xyz[b + 1] * xyz[c + 2] - xyz[b + 2] * xyz[c + 1]) +
          xyz[a + 1] * (xyz[b + 2] * xyz[c] - xyz[b] * xyz[c + 2]) +
          xyz[a + 2] * (xyz[b] * xyz[c + 1] - xyz[b + 1] * xyz[c]);
        total += six;
        x += six * (xyz[a] + xyz[b] + xyz[c]);
        y += six * (xyz[a + 1] + xyz[b + 1] + xyz[c + 1]);
        z += six * (xyz[a + 2] + xyz[b + 2] + xyz[c + 2]);
      }
    }
    return [x / (4 * total), y / (4 * total), z / (4 * total), total / 6];
  }

  private setVertex(v: number, a: number, b: number, c: number, x: number, y: number, z: number): void {
    const { triples, xyz, links, capacity } = this;
    triples[3 * v] = a;
    triples[3 * v + 1] = b;
    triples[3 * v + 2] = c;
    xyz[3 * v] = x;
    xyz[3 * v + 1] = y;
    xyz[3 * v + 2] = z;
    links[a * capacity + b] = links[b * capacity + c] = links[c * capacity + a] = v;
  }

  private addPlane(nx: number, ny: number, nz: number, d: number, name: number): number {
    if (this.planeCount === this.capacity) this.grow();
    const { planes } = this,
      at = 4 * this.planeCount;
    planes[at] = nx;
    planes[at + 1] = ny;
    planes[at + 2] = nz;
    planes[at + 3] = d;
    this.names[this.planeCount] = name;
    return this.planeCount++;
  }

  /** P planes make fewer than 2P vertices, and a cut adds fewer than P before it removes any. */
  private grow(): void {
    const capacity = (this.capacity = Math.max(64, 2 * this.capacity));
    const widened = <T extends Float64Array | Int32Array>(old: T, wider: T): T => (wider.set(old), wider);
    this.planes = widened(this.planes, new Float64Array(4 * capacity));
    this.names = widened(this.names, new Int32Array(capacity));
    this.heights = widened(this.heights, new Float64Array(3 * capacity));
    this.links = new Int32Array(capacity * capacity);
    const xyz = (this.xyz = widened(this.xyz, new Float64Array(9 * capacity))),
      triples = (this.triples = widened(this.triples, new Int32Array(9 * capacity)));
    for (let p = 0; p < 3 * this.vertexCount; p += 3)
      this.setVertex(p / 3, triples[p], triples[p + 1], triples[p + 2], xyz[p], xyz[p + 1], xyz[p + 2]);
  }
}

/** Splits chosen polygons. Their neighbours take the new points as vertices, so the mesh stays conforming. */
import { triangulate } from "../../geometry/polygon.ts";
import { IntBuffer, ListBuilder, listAt } from "../../lists.ts";
import { Mesh } from "../mesh.ts";
import { connectPolygons } from "../polygons.ts";
import { inheritLabels } from "./inherit.ts";
import { type Side, sidesOf } from "./sides.ts";

type Plans = Map<number, Side[] | undefined>;

/** The sides of each cell to split. With balance, so is any neighbour whose side would get a second hanging node. */
function plan(mesh: Mesh, chosen: Iterable<number>, balance: boolean): Plans {
  const plans: Plans = new Map(),
    { cellFacets, facetCells } = mesh;
  for (const cell of chosen) plans.set(cell, sidesOf(mesh, cell));
  for (const [cell, sides] of balance ? plans : []) {
    for (const { middle, along } of sides ?? []) {
      const facet = cellFacets.items[cellFacets.offsets[cell] + middle],
        other = facetCells[2 * facet] + facetCells[2 * facet + 1] - cell;
      if (along === 0 || other < 0 || plans.has(other)) continue;
      const facets = listAt(cellFacets, other),
        position = facets.indexOf(facet),
        theirs = sidesOf(mesh, other);
      const isCrowded = ({ corner, facetCount }: Side): boolean =>
        facetCount > 1 && (position - corner + facets.length) % facets.length < facetCount;
      if (theirs?.some(isCrowded)) plans.set(other, theirs);
    }
  }
  return plans;
}

class Splitter {
  private readonly added: number[] = [];
  /** The new vertex on each facet, or 0. */
  readonly middles: Int32Array;
  readonly cells = new ListBuilder();
  readonly parents = new IntBuffer();
  private readonly mesh: Mesh;

  constructor(mesh: Mesh) {
    this.mesh = mesh;
    this.middles = new Int32Array(mesh.facetCount);
  }

  get vertices(): Float64Array {
    const all = new Float64Array(this.mesh.vertices.length + this.added.length);
    all.set(this.mesh.vertices);
    all.set(this.added, this.mesh.vertices.length);
    return all;
  }

  private addVertex(x: number, y: number): number {
    return this.mesh.vertexCount + this.added.push(x, y) / 2 - 1;
  }

  addMiddles(cell: number, sides: readonly Side[]): void {
    const { vertices: xy, cells, cellFacets } = this.mesh,
      start = cells.offsets[cell],
      n = cells.offsets[cell + 1] - start;
    for (const { middle, along } of sides) {
      const facet = cellFacets.items[start + middle],
        a = 2 * cells.items[start + middle],
        b = 2 * cells.items[start + ((middle + 1) % n)];
      if (along > 0)
        this.middles[facet] ||= this.addVertex(
          xy[a] + along * (xy[b] - xy[a]),
          xy[a + 1] + along * (xy[b + 1] - xy[a + 1]),
        );
    }
  }

  /** A cell's ring with the new vertices on its facets. */
  ring(cell: number): number[] {
    const { cells, cellFacets } = this.mesh,
      ring: number[] = [];
    for (let p = cells.offsets[cell]; p < cells.offsets[cell + 1]; p++) {
      ring.push(cells.items[p]);
      if (this.middles[cellFacets.items[p]]) ring.push(this.middles[cellFacets.items[p]]);
    }
    return ring;
  }

  emit(parent: number, ring: readonly number[]): void {
    this.cells.add(ring);
    this.parents.push(parent);
  }

  /** A triangle becomes four like it; any other convex cell, a quadrilateral at each corner. */
  splitConvex(cell: number, sides: readonly Side[]): void {
    const { vertices: xy, cells, cellFacets } = this.mesh,
      start = cells.offsets[cell],
      ring = this.ring(cell);
    const middles = sides.map(({ middle, along }) =>
      along > 0 ? this.middles[cellFacets.items[start + middle]] : cells.items[start + middle],
    );
    const first = 2 * cells.items[start + sides[0].corner];
    const mean = (k: number): number =>
      xy[first + k] +
      sides.reduce((sum, { corner }) => sum + (xy[2 * cells.items[start + corner] + k] - xy[first + k]), 0) /
        sides.length;
    const centre = sides.length > 3 ? this.addVertex(mean(0), mean(1)) : -1;
    for (let s = 0, k = ring.indexOf(middles[sides.length - 1]); s < sides.length; s++) {
      for (; ring[k] !== middles[s]; k = (k + 1) % ring.length) this.cells.push(ring[k]);
      this.emit(cell, centre < 0 ? [middles[s]] : [middles[s], centre]);
    }
    if (centre < 0) this.emit(cell, middles);
  }
}

/** Cells that are not convex are cut into triangles. Old vertices keep their numbers, and children follow their parents' order. */
export function splitCells(mesh: Mesh, chosen: Iterable<number>, balance: boolean): Mesh {
  const plans = plan(mesh, chosen, balance),
    splitter = new Splitter(mesh);
  for (const [cell, sides] of plans) if (sides) splitter.addMiddles(cell, sides);
  const withMiddles = splitter.vertices;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const sides = plans.get(cell);
    if (sides) splitter.splitConvex(cell, sides);
    else if (!plans.has(cell)) splitter.emit(cell, splitter.ring(cell));
    else
      for (let t = 0, all = triangulate(withMiddles, splitter.ring(cell)); t < all.length; t += 3)
        splitter.emit(cell, all.slice(t, t + 3));
  }
  const { vertices } = splitter,
    refined = new Mesh(2, vertices, connectPolygons(splitter.cells.finish(), vertices.length / 2));
  return inheritLabels(refined, mesh, splitter.parents.finish(), (facet) => {
    const [a, b] = listAt(mesh.facets, facet),
      middle = splitter.middles[facet];
    return middle
      ? [
          [a, middle],
          [middle, b],
        ]
      : [[a, b]];
  });
}

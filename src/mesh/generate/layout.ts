/** A domain with chords for its arcs, cut into triangles: what sites are placed in. */
import type Flatbush from "flatbush";
import { orient2d } from "robust-predicates";
import { nextEdge, triangleOf } from "../../geometry/delaunay.ts";
import { boundsOf } from "../../geometry/points.ts";
import { distanceToSegment } from "../../geometry/polygon.ts";
import { seededRandom } from "../../geometry/random.ts";
import { indicesWhere } from "../../lists.ts";
import { clearChords, divide } from "../domain/chords.ts";
import { indexCurves } from "../domain/curves.ts";
import { type Outline, resolutionOf, type Side } from "../domain/outline.ts";
import { asEdges, type Partition, partition } from "../domain/partition.ts";

export class Layout implements Outline {
  readonly points: Float64Array;
  /** Straight, though those that stand for an arc keep its circle. */
  readonly sides: readonly Side[];
  readonly regions: Outline["regions"];
  readonly tolerance: number;
  readonly faces: Partition;
  /** The triangles of `faces` that are in the domain. */
  readonly inside: Int32Array;
  private readonly index: Flatbush;
  private readonly random = seededRandom(1);
  private latest = 0;

  /** `sharesOf` says where to cut each side. */
  constructor(outline: Outline, sharesOf: (side: Side, i: number) => readonly number[]) {
    this.regions = outline.regions;
    this.tolerance = resolutionOf(boundsOf(outline.points, 2));
    ({ points: this.points, sides: this.sides } = clearChords(divide(outline, sharesOf), this.tolerance));
    const { faceOf, labels } = (this.faces = partition(this.points, asEdges(this.sides), 1));
    this.inside = indicesWhere(faceOf.length, (t) => labels[faceOf[t]][0] > 0);
    this.index = indexCurves(this.points, this.sides);
  }

  /** The connected part of one region that holds a point, or −1 outside. Quickest if the last point was near. */
  faceAt(x: number, y: number): number {
    const { points: xy, triangles, halfedges, faceOf, labels } = this.faces;
    // A walk that tries the edges in random order cannot go round for ever (Devillers, Pion and Teillaud 2002).
    for (let tried = 0, e = 3 * this.latest; tried < 3;) {
      const a = triangles[e],
        b = triangles[nextEdge(e)];
      if (orient2d(xy[2 * a], xy[2 * a + 1], xy[2 * b], xy[2 * b + 1], x, y) <= 0) {
        e = nextEdge(e);
        tried++;
      } else if (halfedges[e] < 0) return -1;
      else {
        this.latest = triangleOf(halfedges[e]);
        e = 3 * this.latest + Math.floor(3 * this.random());
        tried = 0;
      }
    }
    return labels[faceOf[this.latest]][0] > 0 ? faceOf[this.latest] : -1;
  }

  labelAt(x: number, y: number): number {
    return this.faces.labels[this.faceAt(x, y)]?.[0] ?? 0;
  }

  /** The sides within a distance of a point. */
  sidesNear(x: number, y: number, reach: number): number[] {
    const { points, sides } = this;
    return this.index.search(
      x - reach,
      y - reach,
      x + reach,
      y + reach,
      (s) => distanceToSegment(points, sides[s].a, sides[s].b, x, y) <= reach,
    );
  }
}

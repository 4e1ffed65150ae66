import { PolytopalError, quote } from "../errors.ts";
import { type Coefficient, evaluateFields, field } from "../expression/field.ts";
import { type Bounds, boundsOf, dimensionOf, flatten, type Points } from "../geometry/points.ts";
import { interiorPoint, signedArea } from "../geometry/polygon.ts";
import { coneVolume, vertexMean } from "../geometry/polyhedron.ts";
import { countOf, indicesWhere, listAt, type Lists, listsOf, sequence, sizeAt, transpose } from "../lists.ts";
import {
  anything,
  byName,
  checked,
  coefficient,
  listOf,
  madeBy,
  type Option,
  optional,
  points,
  type Shape,
} from "../options.ts";
import { type Contact, type TouchingOptions, touchingBodiesOption } from "./bodies.ts";
import { mend } from "./mend/mend.ts";
import { connectPolygons, orientPolygons } from "./polygons.ts";
import { connectShells } from "./polyhedra.ts";
import { orientShells, type Shells } from "./shells.ts";
import { badCell, type Topology } from "./topology.ts";

/** A test of a position: an expression that is true there, or a function. */
export type Predicate = string | ((x: number, y: number, z: number) => boolean);

/** Numbers on the cells or vertices of a mesh, `components` for each. */
export interface DataArray {
  readonly components: number;
  readonly values: Float64Array;
}

/** What a mesh carries besides its geometry. */
export interface MeshLabels {
  /** The facets of each tag, on the boundary or inside. */
  readonly boundaries?: ReadonlyMap<string, Int32Array>;
  /** The cells of each tag. */
  readonly regions?: ReadonlyMap<string, Int32Array>;
  readonly cellData?: ReadonlyMap<string, DataArray>;
  /** What a reader left out or changed. */
  readonly warnings?: readonly string[];
  readonly contact?: Contact | "separate";
}

export interface MeshOptions extends TouchingOptions {
  /** Flat vertices have two coordinates if the cells are polygons, and three if they are polyhedra. */
  readonly vertices: Points;
  /** Polygons as lists of vertices, or polyhedra as lists of faces. Either may run in any direction. */
  readonly cells: readonly ArrayLike<number>[] | readonly (readonly ArrayLike<number>[])[];
  /** The facets of each tag, each given by its vertices. */
  readonly boundaries?: Readonly<Record<string, readonly ArrayLike<number>[]>>;
  /** The cells of each tag. */
  readonly regions?: Readonly<Record<string, ArrayLike<number>>>;
}

export interface TagOptions {
  /** Tags the boundary facets at whose centre each predicate holds. */
  readonly boundaries?: Readonly<Record<string, Predicate>>;
  /** Tags the cells at whose centre each predicate holds. */
  readonly regions?: Readonly<Record<string, Predicate>>;
}

const meshShape: Shape<MeshOptions> = {
  vertices: points,
  cells: listOf(anything, 1),
  boundaries: optional(byName(listOf(anything))),
  regions: optional(byName(points)),
  touchingBodies: touchingBodiesOption,
};
export const tagShape: Shape<TagOptions> = {
  boundaries: optional(byName(coefficient)),
  regions: optional(byName(coefficient)),
};

function wholeNumbers(place: string, list: unknown): ArrayLike<number> {
  const isList = Array.isArray(list) || ArrayBuffer.isView(list);
  if (isList && Array.prototype.every.call(list, (item) => item === (item | 0))) return list as ArrayLike<number>;
  throw new PolytopalError("invalid-input", `${place} must be a list of whole numbers, not ${quote(list)}`);
}

/** Polygons or polyhedra, with their adjacency and tags, in flat arrays. A mesh never changes; do not write to its arrays. */
export class Mesh {
  /** The vertices of each cell: counter-clockwise in the plane, and each once in space. */
  readonly cells: Lists;
  /** The vertices of each edge (in the plane) or face (in space), ordered so that its normal points out of its first cell. */
  readonly facets: Lists;
  /** The facets of each cell. In the plane, facet k of a cell runs from its vertex k to the next. */
  readonly cellFacets: Lists;
  /** Two cells per facet. The second is −1 on the boundary. */
  readonly facetCells: Int32Array;
  /** The facets of each tag, on the boundary or inside. */
  readonly boundaries: ReadonlyMap<string, Int32Array>;
  /** The cells of each tag. */
  readonly regions: ReadonlyMap<string, Int32Array>;
  readonly cellData: ReadonlyMap<string, DataArray>;
  /** What a reader left out or changed. */
  readonly warnings: readonly string[];
  /** @internal Where bodies touch without a `touchingBodies` option, or "separate" if that option keeps them apart. */
  readonly contact?: Contact | "separate";
  #bounds?: Bounds;
  #boundaryFacets?: Int32Array;
  #vertexFacets?: Lists;
  readonly dimension: 2 | 3;
  readonly vertices: Float64Array;

  /** @internal */
  constructor(dimension: 2 | 3, vertices: Float64Array, topology: Topology, labels: MeshLabels = {}) {
    this.dimension = dimension;
    this.vertices = vertices;
    ({ cells: this.cells, facets: this.facets, cellFacets: this.cellFacets, facetCells: this.facetCells } = topology);
    this.boundaries = labels.boundaries ?? new Map();
    this.regions = labels.regions ?? new Map();
    this.cellData = labels.cellData ?? new Map();
    this.warnings = labels.warnings ?? [];
    this.contact = labels.contact;
  }

  /** A checked mesh from the user's own arrays. Cells and vertices keep their numbers; hanging nodes are taken in. */
  static from(options: MeshOptions): Mesh {
    const { vertices, cells, boundaries = {}, regions = {} } = checked("mesh", meshShape, options);
    const isSolid = typeof cells[0]?.[0] === "object";
    if (!isSolid && dimensionOf(vertices) === 3)
      throw new PolytopalError("invalid-input", "mesh.cells: with vertices in space, each cell is a list of faces");
    const flat = flatten("mesh.vertices", vertices, isSolid ? 3 : 2);
    const shells = isSolid
      ? cells.map((cell) => (Array.isArray(cell) ? (cell as unknown[]) : [cell]))
      : cells.map((cell) => [cell]);
    const rings = listsOf(
      shells.flatMap((shell, cell) => shell.map((ring) => wholeNumbers(`mesh.cells[${cell}]`, ring))),
    );
    const cellStarts = new Int32Array(cells.length + 1);
    shells.forEach((shell, cell) => (cellStarts[cell + 1] = cellStarts[cell] + shell.length));
    const mesh = isSolid ? polyhedronMesh(flat, { faces: rings, cellStarts }) : polygonMesh(flat, rings);
    const facetsOf = (place: string, list: readonly ArrayLike<number>[]): Int32Array =>
      Int32Array.from(list, (ring, i) => {
        const facet = mesh.findFacet(wholeNumbers(`${place}[${i}]`, ring));
        if (facet < 0)
          throw new PolytopalError(
            "invalid-mesh",
            `${place}[${i}]: no cell has a facet with the vertices ${quote(ring)}`,
          );
        return facet;
      });
    const cellsOf = (place: string, list: ArrayLike<number>): Int32Array =>
      Int32Array.from(wholeNumbers(place, list), (cell) => {
        if (cell < 0 || cell >= mesh.cellCount) throw badCell(cell, `of ${place} does not exist`);
        return cell;
      });
    const distinct = (list: Int32Array): Int32Array => Int32Array.from(new Set(list)).sort();
    const labelled = mesh.withLabels({
      boundaries: new Map(
        Object.entries(boundaries).map(([tag, list]) => [tag, distinct(facetsOf(`mesh.boundaries.${tag}`, list))]),
      ),
      regions: new Map(
        Object.entries(regions).map(([tag, list]) => [tag, distinct(cellsOf(`mesh.regions.${tag}`, list))]),
      ),
    });
    return mendedMesh(labelled, options);
  }

  get vertexCount(): number {
    return this.vertices.length / this.dimension;
  }
  get cellCount(): number {
    return countOf(this.cells);
  }
  get facetCount(): number {
    return countOf(this.facets);
  }
  get bounds(): Bounds {
    return (this.#bounds ??= boundsOf(this.vertices, this.dimension));
  }

  /** The names of all boundaries and regions. */
  get tags(): string[] {
    return [...new Set([...this.boundaries.keys(), ...this.regions.keys()])];
  }

  /** The facets that have only one cell. */
  get boundaryFacets(): Int32Array {
    return (this.#boundaryFacets ??= indicesWhere(this.facetCount, (facet) => this.facetCells[2 * facet + 1] < 0));
  }

  /** The total area or volume. */
  get measure(): number {
    let sum = 0,
      lost = 0;
    for (let cell = 0; cell < this.cellCount; cell++) {
      const term = this.cellMeasure(cell) - lost,
        next = sum + term;
      lost = next - sum - term;
      sum = next;
    }
    return sum;
  }

  cellMeasure(cell: number): number {
    const { vertices, cells, facets, cellFacets } = this;
    if (this.dimension === 2) return signedArea(vertices, cells.items, cells.offsets[cell], cells.offsets[cell + 1]);
    let volume = 0;
    for (let p = cellFacets.offsets[cell]; p < cellFacets.offsets[cell + 1]; p++) {
      const facet = cellFacets.items[p];
      const cone = coneVolume(
        vertices,
        cells.items[cells.offsets[cell]],
        facets.items,
        facets.offsets[facet],
        facets.offsets[facet + 1],
      );
      volume += this.facetCells[2 * facet] === cell ? cone : -cone;
    }
    return volume;
  }

  /** A point in the cell: a polygon's centroid where that is inside, and a polyhedron's vertex mean. */
  cellCentre(cell: number): number[] {
    const ring = listAt(this.cells, cell);
    return this.dimension === 2 ? interiorPoint(this.vertices, ring) : vertexMean(this.vertices, 3, ring);
  }

  /** The mean of a facet's vertices. */
  facetCentre(facet: number): number[] {
    return vertexMean(this.vertices, this.dimension, listAt(this.facets, facet));
  }

  /** The facet with these vertices, in any order, or −1. */
  findFacet(vertices: ArrayLike<number>): number {
    if (!(vertices[0] >= 0 && vertices[0] < this.vertexCount)) return -1;
    this.#vertexFacets ??= transpose(this.facets, this.vertexCount);
    const wanted = Array.from(vertices);
    const matches = (facet: number): boolean =>
      sizeAt(this.facets, facet) === wanted.length &&
      listAt(this.facets, facet).every((vertex) => wanted.includes(vertex));
    return listAt(this.#vertexFacets, vertices[0]).find(matches) ?? -1;
  }

  /** The same mesh with more tags, each of which replaces one of the same name. */
  withTags(options: TagOptions): Mesh {
    const { boundaries = {}, regions = {} } = checked("tags", tagShape, options);
    const newBoundaries = Object.entries(boundaries).map(
      ([tag, test]) => [tag, this.facetsWhere(`boundaries.${tag}`, test)] as const,
    );
    const newRegions = Object.entries(regions).map(
      ([tag, test]) => [tag, this.#where(`regions.${tag}`, test, "cell", sequence(this.cellCount))] as const,
    );
    return this.withLabels({
      boundaries: new Map([...this.boundaries, ...newBoundaries]),
      regions: new Map([...this.regions, ...newRegions]),
    });
  }

  /** @internal The same mesh with some kinds of label replaced. */
  withLabels(labels: MeshLabels): Mesh {
    const { boundaries, regions, cellData, warnings, contact } = this;
    return new Mesh(this.dimension, this.vertices, this, {
      boundaries,
      regions,
      cellData,
      warnings,
      contact,
      ...labels,
    });
  }

  /** @internal The boundary facets at whose centre a predicate holds; an error if there are none. */
  facetsWhere(place: string, test: Predicate): Int32Array {
    return this.#where(place, test, "boundary facet", this.boundaryFacets);
  }

  #where(place: string, test: Predicate, what: "cell" | "boundary facet", candidates: Int32Array): Int32Array {
    const centres = new Float64Array(candidates.length * this.dimension);
    candidates.forEach((item, i) =>
      centres.set(what === "cell" ? this.cellCentre(item) : this.facetCentre(item), i * this.dimension),
    );
    const predicate = field(place, test as Coefficient);
    if (typeof predicate.source !== "function" && predicate.source.variables >= 8)
      throw new PolytopalError("invalid-input", `${place} picks a fixed part of the mesh, and cannot depend on t`);
    const holds = evaluateFields([predicate], centres, this.dimension);
    const found = candidates.filter((_, i) => holds[i] !== 0);
    if (found.length === 0)
      throw new PolytopalError("invalid-input", `${place}: ${quote(test)} holds at the centre of no ${what}`);
    return found;
  }
}

export const meshOption: Option = madeBy("mesh", "facetCells");

/** Each cell's {@link Mesh.cellCentre}, flat. */
export function cellCentres(mesh: Mesh): Float64Array {
  const centres = new Float64Array(mesh.cellCount * mesh.dimension);
  for (let cell = 0; cell < mesh.cellCount; cell++) centres.set(mesh.cellCentre(cell), cell * mesh.dimension);
  return centres;
}

/** A checked mesh that takes over the arrays. */
export function polygonMesh(vertices: Float64Array, cells: Lists): Mesh {
  orientPolygons(vertices, cells);
  return new Mesh(2, vertices, connectPolygons(cells, vertices.length / 2));
}

/** A checked mesh that takes over the arrays. */
export function polyhedronMesh(vertices: Float64Array, shells: Shells): Mesh {
  orientShells(vertices, shells);
  return new Mesh(3, vertices, connectShells(shells, vertices.length / 3));
}

/** The conforming mesh that cells from outside the package stand for. */
export function mendedMesh(mesh: Mesh, options: TouchingOptions): Mesh {
  const { dimension, vertices, boundaries, regions, cellData, warnings } = mesh;
  const mended = mend({ dimension, vertices, topology: mesh, boundaries, warnings }, regions, options);
  return new Mesh(dimension, mended.vertices, mended.topology, { ...mended, regions, cellData });
}

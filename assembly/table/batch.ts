import { Doubles, even, Ints, none } from "../dense/arrays";
import { GUARD_BYTES, guardBlock } from "../dense/guard";
import { Cells } from "../geometry/cells";
import { Field } from "./field";
import { Status } from "./status";
import { Table } from "./table";

/** What tables are wanted for. src/space/basis.ts describes each. */
export const enum Purpose {
  Stiffness,
  Mass,
  Norms,
  Samples,
}

const MAX_FIELDS = 64;

/** A run of cells that passes through the element, the form and the scatter together, and the memory of its tables. */
@unmanaged
export class Batch {
  cells: Cells;
  purpose: Purpose;
  /** The cells, and how many. */
  items: Ints;
  count: i32;
  /** For samples: item i has the points from sampleOffsets[i] to sampleOffsets[i + 1], point by point. */
  sampleOffsets: Ints;
  samples: Doubles;
  /** Padding included. */
  pointCount: i32;
  /** The item at which a kernel gave up. */
  failed: i32;
  private tables: usize;
  private fields: usize;
  start: usize;
  top: usize;
  end: usize;

  @inline table(i: i32): Table {
    return changetype<Table>(this.tables + <usize>i * offsetof<Table>());
  }
  @inline field(k: i32): Field {
    return changetype<Field>(this.fields + <usize>k * offsetof<Field>());
  }
  @inline get forAssembly(): bool {
    return this.purpose <= Purpose.Mass;
  }
  @inline sampleCount(i: i32): i32 {
    return this.sampleOffsets[i + 1] - this.sampleOffsets[i];
  }

  /** Memory that lasts as long as the tables, not cleared. Running out traps, and the façade retries with more. */
  take(doubles: i32): Doubles {
    const taken = this.top,
      bytes = (<u64>even(doubles)) << 3;
    if (bytes + GUARD_BYTES > <u64>(this.end - taken)) {
      this.top = this.end + 1;
      unreachable();
    }
    guardBlock(taken, <usize>bytes);
    this.top += <usize>bytes + GUARD_BYTES;
    return changetype<Doubles>(taken);
  }

  takeZeros(doubles: i32): Doubles {
    const array = this.take(doubles);
    array.fill(doubles, 0);
    return array;
  }

  empty(): void {
    this.top = this.start;
    this.pointCount = 0;
    this.fields = changetype<usize>(this.take(MAX_FIELDS));
    this.tables = changetype<usize>(this.take((this.count * <i32>offsetof<Table>() + 7) >> 3));
  }

  /** Makes room for the table of item i, with `count` points relative to the origin (x, y, z). */
  open(i: i32, count: i32, x: f64, y: f64, z: f64, withShapes: bool = true): Table {
    const table = this.table(i),
      cell = this.items[i];
    const d = this.cells.dimension,
      n = this.cells.nodeCount(cell),
      stride = even(count);
    table.cell = cell;
    table.dimension = d;
    table.size = n;
    table.nodes = this.cells.nodesOf(cell);
    table.count = count;
    table.stride = stride;
    table.firstPoint = this.pointCount;
    this.pointCount += stride;
    table.origin = this.take(4 + (d + 1) * (withShapes ? n + 1 : 1) * stride);
    table.origin[0] = x;
    table.origin[1] = y;
    table.origin[2] = z;
    table.points = table.origin.from(4);
    table.weights = table.points.from(d * stride);
    table.values = table.weights.from(stride);
    table.gradients = table.values.from(n * stride);
    table.hessians = table.normals = table.stabilisation = table.massStabilisation = none<Doubles>();
    table.testValues = table.testGradients = none<Doubles>();
    table.virtualOrder = 0;
    return table;
  }

  /** The table of item i at the points that the caller asked for. */
  openSamples(i: i32, x: f64, y: f64, z: f64): Table {
    const table = this.open(i, this.sampleCount(i), x, y, z),
      d = table.dimension;
    const samples = this.samples.from(d * this.sampleOffsets[i]);
    for (let q = 0; q < table.count; q++) {
      for (let k = 0; k < d; k++) table.coordinate(k)[q] = samples[d * q + k] - table.origin[k];
      table.weights[q] = 1;
    }
    table.pad();
    return table;
  }

  /** Gives a table a matrix, not cleared, and a zero vector. */
  openSystem(table: Table, components: i32): void {
    const n = table.size * components;
    table.matrix = this.take(n * n);
    table.vector = this.takeZeros(n);
  }

  fail(i: i32, status: Status): Status {
    this.failed = i;
    return status;
  }
}

export function startBatch(
  batch: Batch,
  memory: usize,
  bytes: usize,
  cells: Cells,
  purpose: Purpose,
  items: Ints,
  count: i32,
  sampleOffsets: Ints,
  samples: Doubles,
): void {
  batch.cells = cells;
  batch.purpose = purpose;
  batch.items = items;
  batch.count = count;
  batch.sampleOffsets = sampleOffsets;
  batch.samples = samples;
  batch.start = memory;
  batch.end = memory + bytes;
  batch.empty();
}

/** More than the batch has, if it ran out. */
export function batchBytes(batch: Batch): f64 {
  return <f64>(batch.top - batch.start);
}

export function batchPointCount(batch: Batch): i32 {
  return batch.pointCount;
}

export function failedItem(batch: Batch): i32 {
  return batch.failed;
}

/** The points of all tables in the mesh's coordinates, as [axis][point] with rows of the given length. */
export function gatherPoints(batch: Batch, points: Doubles, length: i32): void {
  for (let i = 0; i < batch.count; i++) {
    const table = batch.table(i);
    for (let k = 0; k < table.dimension; k++) {
      const row = points.from(k * length + table.firstPoint),
        origin = table.origin.twice(k),
        local = table.coordinate(k);
      for (let q = 0; q < table.stride; q += 2) row.setPair(q, f64x2.add(origin, local.pair(q)));
    }
  }
}

export function setField(batch: Batch, k: i32, data: Doubles, varies: bool): void {
  batch.field(k).data = data;
  batch.field(k).mask = varies ? -1 : 0;
}

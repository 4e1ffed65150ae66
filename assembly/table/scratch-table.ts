import { Doubles, even, none } from "../dense/arrays";
import { scratchRecord } from "../dense/records";
import { scratch } from "../dense/scratch";
import { Rule } from "../quadrature/rule";
import { Table } from "./table";

/** A plane table of `size` functions at `count` points on the scratch stack, not cleared. It belongs to no cell. */
export function scratchTable(size: i32, count: i32): Table {
  const table = scratchRecord<Table>(),
    stride = even(count);
  table.dimension = 2;
  table.size = size;
  table.count = count;
  table.stride = stride;
  table.points = scratch(3 * (size + 1) * stride);
  table.weights = table.points.from(2 * stride);
  table.values = table.weights.from(stride);
  table.gradients = table.values.from(size * stride);
  table.hessians = table.testValues = table.testGradients = none<Doubles>();
  return table;
}

/** A scratch table at the points of a rule on a reference shape of the given area. */
export function tableOnRule(size: i32, rule: Rule, area: f64): Table {
  const table = scratchTable(size, rule.count);
  for (let k = 0; k < 2; k++) table.coordinate(k).copy(rule.coordinate(k), rule.count);
  for (let q = 0; q < rule.count; q++) table.weights[q] = area * rule.weights[q];
  table.pad();
  return table;
}

import { Doubles, Ints } from "../dense/arrays";
import { Rule } from "../quadrature/rule";

/** What the kernels of DPG know beyond the mesh. src/elements/dpg.ts fills it. */
@unmanaged
export class Settings {
  order: i32;
  isTensor: bool;
  /** The weight ε of the adjoint graph norm, or 0 for the standard norm. */
  epsilon: f64;
  /** The size of the domain, which makes the test norm free of units. */
  length: f64;
  /** The degree m of each cell's test functions. */
  degrees: Ints;
  /** For each edge of each cell: −1 if the edge's own direction and normal are the other cell's. */
  sides: Ints;
  /** By m, the addresses of a triangle rule, an edge rule, [function][point] of an edge's functions, and a square rule. */
  rules: Ints;
  /** Nodes that follow others, x = constant + Σ weight · leader: each node's tie or −1, and the ties as lists. */
  tieOfNode: Ints;
  tieOffsets: Ints;
  leaders: Ints;
  weights: Doubles;
  constants: Doubles;

  @inline cellRule(degree: i32): Rule {
    return changetype<Rule>(this.rules[4 * degree]);
  }
  @inline boxRule(degree: i32): Rule {
    return changetype<Rule>(this.rules[4 * degree + 3]);
  }
  @inline edgeRule(degree: i32): Rule {
    return changetype<Rule>(this.rules[4 * degree + 1]);
  }
  @inline edgeFunctions(degree: i32): Doubles {
    return changetype<Doubles>(this.rules[4 * degree + 2]);
  }
}

export function describeDpg(
  settings: Settings,
  order: i32,
  isTensor: bool,
  epsilon: f64,
  length: f64,
  degrees: Ints,
  sides: Ints,
  rules: Ints,
): void {
  settings.order = order;
  settings.isTensor = isTensor;
  settings.epsilon = epsilon;
  settings.length = length;
  settings.degrees = degrees;
  settings.sides = sides;
  settings.rules = rules;
}

export function describeTies(
  settings: Settings,
  tieOfNode: Ints,
  tieOffsets: Ints,
  leaders: Ints,
  weights: Doubles,
  constants: Doubles,
): void {
  settings.tieOfNode = tieOfNode;
  settings.tieOffsets = tieOffsets;
  settings.leaders = leaders;
  settings.weights = weights;
  settings.constants = constants;
}

/** The 8-node serendipity element with a control volume around each node (Zhou and Zou). */
import { pick } from "../geometry/points.ts";
import { listAt } from "../lists.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { between, checked, kind, type Kind, oneOf, optional, type Shape } from "../options.ts";
import type { Basis, Trace } from "../space/basis.ts";
import { BUBBLES, type ControlVolumes, edgeShapes, PIECES, pieceRules } from "../space/control-volumes.ts";
import { edgeTrace, evenPlaces, lagrangeFunctions } from "../space/edge-trace.ts";
import { squareRule, uploadRule } from "../space/rules.ts";
import { numberNodes } from "../space/space.ts";
import { volumesKernels } from "../wasm/generated/volumes.ts";
import type { Element } from "./element.ts";

export interface ControlVolumeOptions {
  /** A corner's volume reaches to (±α, ±α) of the square [−1, 1]². Default 1/3. */
  readonly alpha?: number;
  /**
   * `postProcessed` (the default) adds bubbles to the Galerkin solution of diffusion, so that each volume balances.
   * `galerkin` leaves it as it is. `finiteVolume` takes the balances as its equations, and loses an order in L2.
   */
  readonly method?: "postProcessed" | "galerkin" | "finiteVolume";
}

const shape: Shape<ControlVolumeOptions> = {
  alpha: optional(between(0.01, 0.99)),
  method: optional(oneOf("postProcessed", "galerkin", "finiteVolume")),
};

/** Exact for the square of a bubble. */
const NORM_DEGREE = 11;

function basisOf(mesh: Mesh, corner: number, method: ControlVolumes["method"], bubbles: number): Basis {
  const space = numberNodes(mesh, { vertex: 1, edge: 1, cell: bubbles }),
    rules = pieceRules(corner);
  const traceWith = (tests?: readonly number[]): Trace => ({
    ...edgeTrace(mesh, space, lagrangeFunctions(evenPlaces(2))),
    tabulate(arena) {
      const rule = uploadRule(arena, rules.edge),
        shapes = arena.doublesOf(edgeShapes(rules)),
        own = tests ? arena.doublesOf(tests) : null;
      return (batch) => volumesKernels().tabulateTestedEdges.job(batch, rule, shapes, own);
    },
  });
  const traces = { galerkin: traceWith(), finiteVolume: traceWith(rules.edgeTests) },
    isTested = method === "finiteVolume";
  let enriched: Basis | undefined;
  return {
    mesh,
    space,
    order: 2,
    trace: isTested ? traces.finiteVolume : traces.galerkin,
    volumes: { method, corner, traces, withBubbles: () => (enriched ??= basisOf(mesh, corner, method, BUBBLES)) },
    tabulate(arena, purpose) {
      const forAssembly = purpose === "stiffness" || purpose === "mass";
      const rule = uploadRule(arena, forAssembly ? (isTested ? rules.pieces : rules.area) : squareRule(NORM_DEGREE));
      const tests = forAssembly && isTested ? arena.doublesOf(rules.tests) : null;
      return (batch) => volumesKernels().tabulateRectangles.job(batch, PIECES + bubbles, rule, tests);
    },
  };
}

/** The diagonals of a rectangle are equal and halve each other, up to the rounding of its coordinates. */
function objection(mesh: Mesh, cell: number): string | undefined {
  const corners = pick(mesh.vertices, 2, listAt(mesh.cells, cell)),
    [ax, ay, bx, by, cx, cy, dx, dy] = corners;
  const diagonal = Math.hypot(cx - ax, cy - ay),
    slack = 1e-10 * diagonal + 8 * Number.EPSILON * Math.hypot(ax, ay);
  const defect = Math.hypot(ax - bx + cx - dx, ay - by + cy - dy, diagonal - Math.hypot(dx - bx, dy - by));
  return corners.length === 8 && defect <= slack ? undefined : "is not a rectangle";
}

/** Quadratic elements on rectangles, whose flux balances on a control volume around each vertex and edge midpoint. */
export function controlVolumes(options: ControlVolumeOptions = {}): Element {
  const { alpha = 1 / 3, method = "postProcessed" } = checked("controlVolumes", shape, options);
  return {
    type: "controlVolumes",
    order: 2,
    dimensions: [2],
    objection,
    discretise: (mesh) => basisOf(mesh, (1 - alpha) / 2, method, 0),
  };
}

export const controlVolumesKind: Kind<Element> = kind("controlVolumes", shape, controlVolumes);

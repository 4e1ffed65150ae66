/** A problem, and what it becomes once its names are looked up on the mesh. Every analysis starts here. */
import { discretise } from "../elements/choose.ts";
import { chooseLinearElement, chooseQuadraticElement } from "../elements/default-element.ts";
import { type Element, elementOption } from "../elements/element.ts";
import { PolytopalError } from "../errors.ts";
import { expressionOf } from "../expression/field.ts";
import { assertContactResolved } from "../mesh/bodies.ts";
import { type Mesh, meshOption } from "../mesh/mesh.ts";
import { callback, flag, listOf, optional, type Progress, type Shape } from "../options.ts";
import { type Boundary, type BoundaryCondition, conditionOption, resolveBoundary } from "../physics/boundary.ts";
import { type Exact, exactFields, exactOption } from "../physics/exact.ts";
import { MANUFACTURED } from "../physics/manufactured.ts";
import { type Equation, type History, type Physics, physicsOption } from "../physics/physics.ts";
import type { Basis } from "../space/basis.ts";
import { releaseSampled } from "../space/sample.ts";
import { embeddedOptions, type Solver, solverOption } from "../sparse/solver.ts";
import { withDifferences } from "./differences-model.ts";
import { withFluxMethod } from "./flux-model.ts";
import { assertSteady } from "./time-dependence.ts";
import { withFiniteVolumes } from "./volumes/model.ts";
import { type WarningHandler, WarningLog } from "./warnings.ts";
import { heapBytesFree } from "../wasm/heap.ts";
import { expectWork } from "../wasm/threads.ts";

/** For deciding whether threads are worth starting. */
const OPERATIONS_PER_CELL = 5000;

export type { Progress };

export interface Problem {
  readonly mesh: Mesh;
  /** By default, an element that accepts the mesh: of order 2 for solids where there is one, and else linear. */
  readonly element?: Element;
  readonly physics: Physics;
  /** A boundary without a condition is insulated, or free of load. */
  readonly boundary?: readonly BoundaryCondition[];
  readonly solver?: Solver;
  /** The exact solution, for error norms. */
  readonly exact?: Exact;
  /** Derives the source from `exact`, and its values on all of the boundary that has no condition. */
  readonly manufactured?: boolean;
  readonly onProgress?: (progress: Progress) => void;
  /** Receives each warning, those of the mesh included. Default `console.warn`. */
  readonly onWarning?: WarningHandler;
}

export const problemShape: Shape<Problem> = {
  mesh: meshOption,
  element: optional(elementOption),
  physics: physicsOption,
  boundary: optional(listOf(conditionOption)),
  solver: optional(solverOption),
  exact: optional(exactOption),
  manufactured: optional(flag),
  onProgress: optional(callback),
  onWarning: optional(callback),
};

export interface Model {
  readonly problem: Problem;
  readonly element: Element;
  readonly basis: Basis;
  readonly equation: Equation;
  readonly boundary: Boundary;
  readonly warnings: WarningLog;
  /** For a solution of plasticity. */
  readonly history?: History;
}

/** What a model is built for. `distributed` is a static problem that is assembled in parts, and `interpolation` solves nothing. */
export type AnalysisType = "static" | "distributed" | "modes" | "transient" | "interpolation";

/** The peak of the heap for each entry of the stiffness matrix, with multigrid as the solver. */
const BYTES_PER_ENTRY: Record<AnalysisType | "nonlinear", number> = {
  static: 28,
  nonlinear: 72,
  modes: 48,
  transient: 56,
  distributed: 0,
  interpolation: 0,
};

function chooseDefaultElement({ mesh, physics }: Problem, analysis: AnalysisType, warnings: WarningLog): Element {
  if (!physics.defaultOrder) return chooseLinearElement(mesh);
  const maxEntryCount = heapBytesFree() / BYTES_PER_ENTRY[physics.isNonlinear ? "nonlinear" : analysis];
  return chooseQuadraticElement(mesh, maxEntryCount, (message) => warnings.add(message));
}

function assertMassIsDefined({ materials }: Equation, analysis: AnalysisType): void {
  for (const { missingMassMessage } of materials)
    if (missingMassMessage)
      throw new PolytopalError("invalid-input", `${missingMassMessage}; the ${analysis} analysis needs it`);
}

/** Takes a problem whose options are checked. */
export function buildModel(problem: Problem, analysis: AnalysisType = "static"): Model {
  embeddedOptions(problem.solver);
  assertContactResolved(problem.mesh);
  releaseSampled();
  expectWork(OPERATIONS_PER_CELL * problem.mesh.cellCount);
  const warnings = new WarningLog(problem.onWarning);
  for (const message of problem.mesh.warnings) warnings.add(message);
  const { manufactured = false } = problem,
    chosen = problem.physics.chooseElement?.(problem.mesh, problem.element) ?? problem.element,
    element = chosen ?? chooseDefaultElement(problem, analysis, warnings);
  const exact = problem.exact === undefined ? undefined : exactFields(problem.exact).values;
  if (manufactured && !exact)
    throw new PolytopalError("invalid-input", "manufactured needs an exact solution to start from");
  const basis = chosen ? discretise(element, problem.mesh) : element.discretise(problem.mesh),
    { mesh } = basis;
  const discretization = { basis, isDefaultElement: !problem.element, isModal: analysis === "modes" };
  let equation = problem.physics.equation(discretization);
  if (exact && exact.length !== equation.components) {
    throw new PolytopalError(
      "invalid-input",
      `exact has ${exact.length} components, but ${problem.physics.type} has ${equation.components} here`,
    );
  }
  if (manufactured)
    equation = problem.physics.equation(
      discretization,
      exact?.map((component) => expressionOf(component, MANUFACTURED)),
    );
  const model = {
    problem,
    element,
    basis,
    equation,
    warnings,
    boundary: resolveBoundary(problem.boundary ?? [], { mesh, equation, exact }, manufactured),
  };
  if (analysis === "transient" || (analysis === "modes" && !problem.physics.isNonlinear))
    assertMassIsDefined(equation, analysis);
  if (analysis !== "transient" && analysis !== "interpolation" && !problem.physics.isNonlinear)
    assertSteady(model, analysis !== "modes");
  if (basis.volumes?.method === "finiteVolume") return withFiniteVolumes(model);
  if (basis.diffusionForm) return withDifferences(model, basis.diffusionForm);
  return basis.flux ? withFluxMethod(model, basis.flux) : model;
}

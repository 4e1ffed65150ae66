// Every export is a promise kept for good.
export { type ErrorCode, PolytopalError } from "./errors.ts";
export type { Coefficient, PointFunction } from "./expression/field.ts";
export type { Bounds, Points } from "./geometry/points.ts";
export type { Lists } from "./lists.ts";
export { setThreads } from "./wasm/threads.ts";

// Domains and meshes
export type { Dataset, Drawable } from "./mesh/dataset.ts";
export { type BooleanOptions, difference, intersection, union } from "./mesh/domain/booleans.ts";
export { box, type BoxOptions } from "./mesh/domain/box.ts";
export { disk, type DiskOptions } from "./mesh/domain/disk.ts";
export type { Domain } from "./mesh/domain/domain.ts";
export type { Slit } from "./mesh/domain/plane.ts";
export { polygon, type PolygonOptions } from "./mesh/domain/polygon.ts";
export { polyhedron, type PolyhedronOptions } from "./mesh/domain/polyhedron.ts";
export { extrudedMesh, type ExtrudedOptions } from "./mesh/generate/extrude.ts";
export { splitMesh, type SplitOptions } from "./mesh/generate/split.ts";
export { gridMesh, type GridOptions } from "./mesh/generate/grid.ts";
export { recursiveMesh, type RecursiveOptions } from "./mesh/generate/recursive.ts";
export { sideNodeMesh, type SideNodeOptions } from "./mesh/generate/side-nodes.ts";
export { tilingMesh, type TilingOptions } from "./mesh/generate/tiling.ts";
export { triangleMesh, type TriangleOptions } from "./mesh/generate/triangles.ts";
export { voronoiMesh, type VoronoiOptions } from "./mesh/generate/voronoi.ts";
export type { TouchingOptions } from "./mesh/bodies.ts";
export { type DataArray, Mesh, type MeshOptions, type Predicate, type TagOptions } from "./mesh/mesh.ts";
export { quadtreeMesh, type QuadtreeOptions } from "./mesh/generate/quadtree.ts";
export { type RefinementRule, refineMesh, type RefineOptions } from "./mesh/refine/refine.ts";
export { shapeRegularity } from "./mesh/regularity.ts";
export { pentagonRefinementMesh, type PentagonRefinementOptions } from "./mesh/refine/pentagons.ts";
export { cutMesh, type CutOptions } from "./mesh/refine/cut.ts";
export type { Selector } from "./mesh/select.ts";

// Elements
export {
  harmonic,
  laplace,
  type LaplaceOptions,
  maxEntropy,
  type MaxEntropyOptions,
  meanValue,
  wachspress,
} from "./elements/barycentric.ts";
export {
  barycentric,
  type BarycentricOptions,
  type BarycentricResult,
  type RadialFunction,
} from "./elements/coordinates.ts";
export { type ControlVolumeOptions, controlVolumes } from "./elements/control-volumes.ts";
export { dpg, type DpgOptions } from "./elements/dpg/dpg.ts";
export { directMixed, type DirectMixedOptions } from "./elements/mixed/direct-mixed.ts";
export type { Element } from "./elements/element.ts";
export type { Family, Prior } from "./elements/families.ts";
export type { IntegrationOptions, Quadrature } from "./elements/integration.ts";
export { lagrange, type LagrangeOptions } from "./elements/lagrange.ts";
export { serendipity, type SerendipityOptions } from "./elements/quadratic.ts";
export type { SupplementOptions } from "./elements/supplements.ts";
export type { FanQuadrature } from "./elements/high-order.ts";
export { type BarycentricProductOptions, barycentricProducts, type BarycentricProducts } from "./elements/products.ts";
export type { HarmonicOptions } from "./elements/solid/barycentric.ts";
export type { Polyhedron } from "./elements/solid/coordinates.ts";
export { vem, type VemOptions } from "./elements/vem.ts";
export type { MacroCells, PartitionedOptions } from "./elements/partitioned/basis.ts";
export { partitioned } from "./elements/partitioned/partitioned.ts";
export { partitionedRule, type PartitionedRule } from "./elements/partitioned/rule.ts";
export { type PlaneRule, quadratureError } from "./space/quadrature-error.ts";
export { zipped, type ZippedOptions } from "./elements/zipped.ts";
export { spline, type SplineOptions } from "./elements/spline.ts";
export { directSerendipity, type DirectSerendipityOptions } from "./elements/direct-serendipity.ts";
export {
  naturalNeighbor,
  type NaturalNeighborOptions,
  voronoiDifferences,
  type VoronoiDifferencesOptions,
} from "./elements/natural.ts";

// Scattered data
export type { CrackTip } from "./natural/basis.ts";
export type { NaturalWeights } from "./natural/engine.ts";
export type { SampledGrid, SampleGridOptions } from "./natural/grid.ts";
export { Interpolator, interpolator, type InterpolatorOptions } from "./natural/interpolator.ts";
export type { Interpolant } from "./natural/scheme.ts";
export { voronoiStencils, type VoronoiStencils } from "./natural/stencils.ts";

// Exact integration
export { type HomogeneousOptions, integrateHomogeneous } from "./moments/homogeneous.ts";
export {
  massProperties,
  type MassProperties,
  meshMoments,
  type MeshMoments,
  type MomentOptions,
  moments,
  monomialExponents,
} from "./moments/moments.ts";
export type { BezierTriangle, Patch, SplinePatch } from "./moments/patch.ts";
export type { Region, Solid } from "./moments/region.ts";

// Physics
export { plate, type PlateOptions, type PlateProperties } from "./physics/plate.ts";
export type { BoundaryCondition } from "./physics/boundary.ts";
export { diffusion, type DiffusionOptions, type DiffusionProperties } from "./physics/diffusion.ts";
export { elasticity, type ElasticityOptions, type ElasticProperties } from "./physics/elasticity.ts";
export { neoHookean, type NeoHookeanOptions } from "./physics/nonlinear/neo-hookean.ts";
export { plasticity, type PlasticityOptions, type PlasticProperties } from "./physics/nonlinear/plasticity.ts";
export type { FiniteStrainOptions } from "./physics/nonlinear/solid.ts";
export type { Components, Exact } from "./physics/exact.ts";
export type { Physics } from "./physics/physics.ts";

// Analyses
export { consistencyErrors, type ConsistencyErrors, type ConsistencyOptions } from "./analysis/consistency.ts";
export {
  type AdaptiveInterpolation,
  type AdaptiveInterpolationOptions,
  interpolateAdaptive,
} from "./analysis/adaptive/interpolate.ts";
export {
  type AdaptiveOptions,
  type AdaptiveResult,
  type AdaptiveStep,
  solveAdaptive,
} from "./analysis/adaptive/solve.ts";
export type { CrackOptions } from "./analysis/fracture/crack.ts";
export { crackIntegrals, type CrackResult } from "./analysis/fracture/integrals.ts";
export { eshelbyStress, materialForces } from "./analysis/fracture/material-forces.ts";
export { type FluxProjectionOptions, type ProjectedFlux, projectFlux } from "./analysis/flux-projection.ts";
export type { Problem, Progress } from "./analysis/model.ts";
export { type Modes, type ModesOptions, solveModes } from "./analysis/modes.ts";
export { interpolate, type InterpolateOptions } from "./analysis/interpolate.ts";
export type { ErrorNorms } from "./analysis/norms.ts";
export type { LoadLeg, StaticOptions } from "./analysis/nonlinear/loading.ts";
export { LoadStepError } from "./analysis/nonlinear/solve.ts";
export { type BoundaryResponse, type LoadStep, Solution, type Timings } from "./analysis/solution.ts";
export { assemble, type AssembledSystem, solve } from "./analysis/static.ts";
export { solveTransient, type TransientOptions, type TransientState } from "./analysis/transient/solve.ts";
export { type FluxNetwork, fluxNetwork } from "./analysis/volumes/network.ts";
export { solveTransport, type TransportOptions, type TransportState } from "./analysis/volumes/transport.ts";

// Sparse matrices
export type { CompressedRows, Triplets } from "./sparse/compress.ts";
export { cholesky, Factorization, type FactorizationOptions, lu } from "./sparse/factorization.ts";
export {
  conjugateGradient,
  type ConjugateGradientOptions,
  type ConjugateGradientResult,
} from "./sparse/conjugate-gradient.ts";
export { SparseMatrix } from "./sparse/matrix.ts";
export type { PetscOptions, Solver, SolverOptions } from "./sparse/solver.ts";
export type { SolverReport } from "./sparse/system.ts";

// Files and pictures
export { readMatrixMarket, type ReadMatrixMarketOptions, writeMatrixMarket } from "./io/matrix-market.ts";
export { readDomain, type ReadDomainOptions } from "./io/geojson.ts";
export { readMesh, type ReadMeshOptions } from "./io/read-mesh.ts";
export { type CsvOptions, writeCsv } from "./io/csv-writer.ts";
export { writeObj, writeOff } from "./io/polygon-writers.ts";
export { writeVtu } from "./io/vtu-writer.ts";
export { type Chart, plotChart, type Series } from "./plot/chart.ts";
export { plotSvg, type PlotOptions } from "./plot/field.ts";

// Problem files
export { type Reportable, writeHtml } from "./problem/html.ts";
export { parseProblem, type ProblemFile } from "./problem/parse.ts";
export { loadChart } from "./problem/static.ts";
export type { Summary } from "./problem/summary.ts";
export { type Run, type RunOptions, runProblem } from "./problem/run.ts";
export { convergence, type ConvergenceLevel, type ConvergenceOptions } from "./problem/converge.ts";

export { tabulateBarycentric } from "../elements/barycentric";
export { tabulateLinearVem } from "../elements/linear-vem";
export { coordinatesOfPoints, harmonicSize, newtonSteps, pointOutside, prepareHarmonic } from "../basis/point-list";
export { describeRecipe } from "../basis/recipe";
export { tabulateQuadratic } from "../elements/quadratic";
export { measureConsistency } from "../table/diagnostics";

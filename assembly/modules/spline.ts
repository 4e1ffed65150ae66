export { tabulateSpline } from "../elements/spline";

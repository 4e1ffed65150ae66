export { addNodalForces, listPoints } from "../table/pointwise";

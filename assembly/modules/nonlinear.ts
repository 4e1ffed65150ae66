export { countPoints, subtractResponse, tallyForces } from "../nonlinear/balance";
export { recordDilation } from "../nonlinear/dilation";
export { finiteStrainForm } from "../nonlinear/form";
export { summariseDeformation } from "../nonlinear/kinematics";
export { followerPressure } from "../nonlinear/pressure";

export { plateForm, slopeForm } from "../forms/plate";
export { sampleHessians } from "../table/hessians";

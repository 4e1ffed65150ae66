export { evaluatePolynomialRecords, getPolynomialRecordSize } from "../forms/cell-polynomials";
export { diffusionForm } from "../forms/diffusion";
export { elasticityForm, recordMeanStress } from "../forms/elasticity";
export { loadForm } from "../forms/load";
export { massForm } from "../forms/mass";

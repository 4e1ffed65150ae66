export { tabulateLagrange } from "../elements/lagrange";

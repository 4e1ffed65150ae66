export { tabulateSolidLagrange } from "../elements/solid-lagrange";
export { tabulateSolidVem } from "../elements/solid-vem";
export { tabulateFaces } from "../table/faces";

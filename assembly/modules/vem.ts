export { tabulateVem } from "../elements/vem";

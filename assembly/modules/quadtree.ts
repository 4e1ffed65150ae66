export { tabulateStored } from "../elements/stored";

export { tabulateZipped } from "../elements/zipped";

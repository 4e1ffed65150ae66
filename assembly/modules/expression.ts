export { evaluateProgram } from "../expression/machine";

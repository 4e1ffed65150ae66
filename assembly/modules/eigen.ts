export { addRows, diagonalise, rowProducts } from "../dense/eigen";

export { tabulateDirectFaces, tabulateDirectHexahedra } from "../elements/direct-hexahedra";

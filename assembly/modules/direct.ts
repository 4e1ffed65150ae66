export { tabulateDirect } from "../elements/direct-serendipity";

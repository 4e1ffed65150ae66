export { dpgForm, dpgIndicators } from "../dpg/form";
export { describeDpg, describeTies } from "../dpg/settings";
export { tabulateDpg } from "../dpg/tabulate";

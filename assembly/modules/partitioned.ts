export { exportTable, pointsInTable, tabulatePartitioned } from "../elements/partitioned";

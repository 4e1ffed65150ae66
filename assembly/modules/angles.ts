export { sin, cos, asin, atan2 } from "../geometry/angles";

import { checkPapers } from "./check.ts";

checkPapers(false);

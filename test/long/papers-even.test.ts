import { checkPapers } from "../papers/check.ts";

checkPapers(true, 0, 2);

import { checkPapers } from "../papers/check.ts";

checkPapers(true, 1, 2);

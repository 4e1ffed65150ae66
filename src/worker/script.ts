/** The entry of dist/worker-script.js. */
import { listen } from "./listen.ts";

listen();

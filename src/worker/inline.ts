/** Set by the build. */
declare const WORKER_SCRIPT: string;

/** The worker's script as text, for bundlers that do not carry its file along. It is loaded only then. */
export const workerScript: string = WORKER_SCRIPT;

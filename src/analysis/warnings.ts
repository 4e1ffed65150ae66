/** Receives each warning of a run. */
export type WarningHandler = (message: string) => void;

/** What the user should know about a correct result. Each distinct message is recorded and reported once. */
export class WarningLog {
  readonly #messages = new Set<string>();
  readonly #onWarning: WarningHandler;

  constructor(onWarning: WarningHandler = (message) => console.warn(message)) {
    this.#onWarning = onWarning;
  }

  get messages(): string[] {
    return [...this.#messages];
  }

  add(message: string): void {
    if (this.#messages.has(message)) return;
    this.#messages.add(message);
    this.#onWarning(message);
  }
}

/** Returns a handler for a sequence of runs, which passes each distinct message on once. */
export function reportOnce(onWarning?: WarningHandler): WarningHandler {
  const log = new WarningLog(onWarning);
  return (message) => log.add(message);
}

export const ignoreWarning: WarningHandler = () => undefined;

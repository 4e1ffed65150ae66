/** Workers of browsers and of Node, behind one interface. */
import { PolytopalError } from "../errors.ts";
import type { Reply, Request } from "./protocol.ts";

export interface Remote {
  /** Replaces the listeners. */
  listen(onReply: (reply: Reply) => void, onFailure: (cause: unknown) => void): void;
  send(request: Request): void;
  /** Whether it keeps a Node process alive. */
  hold(isHeld: boolean): void;
  terminate(): void;
}

/** One way to start a worker. */
export type Launcher = () => Remote | Promise<Remote>;

/** Tells the package's workers from the user's own. */
export const WORKER_NAME = "polytopal";

export function browserRemote(worker: Worker): Remote {
  return {
    listen(onReply, onFailure) {
      worker.onmessage = ({ data }: MessageEvent<Reply>) => onReply(data);
      worker.onerror = (event) => {
        event.preventDefault();
        onFailure(event.message ?? "its script was not loaded");
      };
    },
    send: (request) => worker.postMessage(request),
    hold: () => undefined,
    terminate: () => worker.terminate(),
  };
}

export function remoteAt(url: string | URL): Remote {
  return browserRemote(new Worker(url, { type: "module", name: WORKER_NAME }));
}

/** The address stays valid, since the worker starts its threads from it. */
export function blobUrl(script: string): string {
  return URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
}

export function nodeRemote(path: string, base: string): Remote {
  const { Worker } = process.getBuiltinModule("node:worker_threads"),
    worker = new Worker(new URL(path, base), { workerData: WORKER_NAME, execArgv: [] });
  let fail: (cause: unknown) => void = () => undefined;
  worker.on("error", (cause) => fail(cause)).on("exit", (code) => fail(`it ended with code ${code}`));
  return {
    listen(onReply, onFailure) {
      worker.removeAllListeners("message").on("message", onReply);
      fail = onFailure;
    },
    send: (request) => worker.postMessage(request),
    hold: (isHeld) => (isHeld ? worker.ref() : worker.unref()),
    terminate: () => void worker.terminate(),
  };
}

export function isNode(): boolean {
  return typeof Worker === "undefined" && globalThis.process?.versions?.node !== undefined;
}

/** The first worker that reports that it is ready. */
export async function launch(launchers: readonly Launcher[]): Promise<Remote> {
  const causes: string[] = [];
  for (const launcher of launchers) {
    let remote: Remote | undefined;
    try {
      const started = (remote = await launcher());
      await new Promise((resolve, reject) => started.listen(resolve, reject));
      return started;
    } catch (cause) {
      remote?.terminate();
      causes.push(cause instanceof Error ? cause.message : String(cause));
    }
  }
  throw new PolytopalError(
    "external",
    `the worker did not start: ${causes[0]}; serve polytopal/worker-script.js from this origin, and give its address as workerUrl`,
  );
}

/** Calls into the worker that prepares pictures and files, so that the page itself only shows them. */
import type { Tasks } from "./worker.ts";

const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });

/** The worker answers in the order in which it is asked. */
const waiting: { resolve(result: never): void; reject(error: Error): void }[] = [];
let failure: Error | undefined;

worker.onmessage = ({ data }: MessageEvent<{ result: never; error?: string }>) => {
  const caller = waiting.shift();
  if (data.error === undefined) caller?.resolve(data.result);
  else caller?.reject(new Error(data.error));
};
worker.onerror = () => {
  failure = new Error("a part of the page did not load; reload it");
  for (const caller of waiting.splice(0)) caller.reject(failure);
};

export function ask<Name extends keyof Tasks>(
  name: Name,
  ...args: Parameters<Tasks[Name]>
): Promise<ReturnType<Tasks[Name]>> {
  return new Promise((resolve, reject) => {
    if (failure) throw failure;
    worker.postMessage({ name, args });
    waiting.push({ resolve, reject });
  });
}

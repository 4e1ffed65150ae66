import { scratchBytes } from "./scratch";

/** A record on the scratch stack, with its fields unset. */
export function scratchRecord<T>(): T {
  return changetype<T>(scratchBytes(offsetof<T>()));
}

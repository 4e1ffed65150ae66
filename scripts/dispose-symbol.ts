/** Replaces `Symbol.dispose` in the bundles by the key that esbuild's lowering of `using` looks up. */
const dispose: symbol = (globalThis.Symbol as { dispose?: symbol }).dispose ?? Symbol.for("Symbol.dispose");

export { dispose as "Symbol.dispose" };

import { fileURLToPath } from "node:url";
import { defineConfig } from "vite";

const built = (file: string): string => fileURLToPath(new URL(`../../dist/${file}`, import.meta.url));

/** Cross-origin isolation, which threads need. Without it the site works on one thread. */
const headers = { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" };

export default defineConfig({
  base: "./",
  resolve: {
    // A project that has installed the package needs none of these.
    alias: {
      "polytopal/worker": built("worker.js"),
      "polytopal/problem.schema.json": built("problem.schema.json"),
      polytopal: built("index.js"),
    },
  },
  server: { host: "127.0.0.1", headers },
  preview: { host: "127.0.0.1", headers },
  worker: { format: "es" },
  build: { assetsInlineLimit: 0, chunkSizeWarningLimit: 1500 },
});

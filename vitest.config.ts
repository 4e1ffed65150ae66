import { defineConfig } from "vitest/config";

const source = (path: string) => `${import.meta.dirname}/src/${path}`;

export default defineConfig({
  // The manual's samples and the examples import the package by its name.
  resolve: {
    alias: [
      { find: /^polytopal$/, replacement: source("index.ts") },
      { find: /^polytopal\/node$/, replacement: source("node/index.ts") },
      { find: /^polytopal\/worker$/, replacement: source("../test/support/worker.ts") },
    ],
  },
  test: {
    include: ["test/**/*.test.ts"],
    exclude: ["test/long/**", "test/browser/**", "test/external/**"],
    testTimeout: 120_000,
    isolate: false,
    maxWorkers: 2,
  },
});

import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/long/**/*.test.ts", "test/external/**/*.test.ts"],
    testTimeout: 300_000,
    maxWorkers: 2,
    passWithNoTests: true,
  },
});

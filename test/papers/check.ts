import { describe, expect, test } from "vitest";
import type { Paper } from "./paper.ts";

const papers = Object.values(import.meta.glob<{ paper: Paper }>("./*.paper.ts", { eager: true })).map(
  ({ paper }) => paper,
);

/** Tests the slow or the quick experiments; with several shares, every so many of them. */
export function checkPapers(slow: boolean, share = 0, shares = 1) {
  const all = papers.flatMap(({ citation, experiments }) =>
    experiments.filter(({ isSlow = false }) => isSlow === slow).map((experiment) => ({ citation, experiment })),
  );
  describe.runIf(all.length > share)("published results", () => {
    for (const { citation, experiment } of all.filter((_, k) => k % shares === share)) {
      test(`${citation.split(")")[0]}): ${experiment.name}`, () => {
        const rows = experiment.run();
        expect(rows.length).toBeGreaterThan(0);
        expect(rows.filter(({ holds }) => !holds)).toEqual([]);
      });
    }
  });
}

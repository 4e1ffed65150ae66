/** Writes docs/validation.md from the experiments in test/papers. */
import { readdirSync, writeFileSync } from "node:fs";
import { type Paper, show } from "../test/papers/paper.ts";

const lines = [
  "# Validation",
  "",
  "Published results beside ours. `npm run validate` writes this page from `test/papers`, and the tests hold each row.",
  '"Recomputed" marks a figure that the paper does not print: an independent program, written by a model, computed it from the paper\'s method.',
];
const cell = (text: string): string => text.replaceAll("|", "\\|");

for (const file of readdirSync("test/papers")
  .filter((name) => name.endsWith(".paper.ts"))
  .sort()) {
  const { paper } = (await import(`../test/papers/${file}`)) as { paper: Paper };
  lines.push("", `## ${paper.citation}`, "", "| Experiment | Result | Published | Ours |", "|---|---|---|---|");
  for (const experiment of paper.experiments) {
    for (const { result, published, ours, holds } of experiment.run()) {
      lines.push(
        `| ${cell(experiment.name)} | ${cell(result)} | ${cell(published)} | ${show(ours)}${holds ? "" : " **(fails)**"} |`,
      );
      if (!holds) process.exitCode = 1;
    }
  }
  if (paper.notes) lines.push("", ...paper.notes.map((note) => `- ${note}`));
}
writeFileSync("docs/validation.md", `${lines.join("\n")}\n`);

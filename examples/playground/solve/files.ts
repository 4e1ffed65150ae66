/** Files that the user picks or drops. They stay on the device. */
import { parseProblem, type ProblemFile } from "polytopal";

export interface Opened {
  readonly problem: ProblemFile;
  readonly files: Readonly<Record<string, Uint8Array>>;
}

/** A mesh or a domain without a problem gets Poisson's equation. A mesh that `current` names completes that problem instead. */
export async function openFiles(picked: readonly File[], current: Opened): Promise<Opened> {
  const contents = await Promise.all(
    picked.map(async (file) => [file.name, new Uint8Array(await file.arrayBuffer())] as const),
  );
  const files = { ...current.files, ...Object.fromEntries(contents) },
    { name } = picked[0];
  const problems = contents
    .filter(([each]) => /\.jsonc?$/i.test(each))
    .map(([each, bytes]) => ({ title: each, ...parseProblem(bytes, each) }));
  const problem = problems.find((each) => "physics" in each || "mesh" in each);
  if (problem) return { problem, files };
  if (JSON.stringify(current.problem.mesh ?? "").includes(name.replace(/\.\w+$/, ".")))
    return { problem: current.problem, files };
  const mesh = /\.(geo)?json$/i.test(name) ? { type: "voronoi", domain: name, cells: 2000 } : name;
  return {
    problem: {
      title: name,
      mesh,
      physics: { type: "diffusion", conductivity: 1, source: 1 },
      boundary: [{ on: "boundary", value: 0 }],
    },
    files,
  };
}

export function onFiles(input: HTMLInputElement, listener: (files: File[]) => void): void {
  const take = (files?: FileList | null): void => {
    if (files?.length) listener([...files]);
    input.value = "";
  };
  input.onchange = () => take(input.files);
  for (const type of ["dragover", "dragleave", "drop"] as const) {
    addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dropping", type === "dragover");
      if (type === "drop") take(event.dataTransfer.files);
    });
  }
}

/** A ParaView series: an index, and beside it a folder with a VTU file for each time. */
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmdirSync,
  rmSync,
  truncateSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { PolytopalError } from "../errors.ts";
import { extensionOf } from "../io/read-mesh.ts";
import { writeVtu } from "../io/vtu-writer.ts";
import { escapeMarkup } from "../markup.ts";
import type { Drawable } from "../mesh/dataset.ts";
import { check, finite } from "../options.ts";
import { checkWritable, fileError, writeWhole } from "./files.ts";

const HEAD = '<?xml version="1.0" encoding="UTF-8"?>\n<VTKFile type="Collection" version="0.1">\n<Collection>\n';
const TAIL = "</Collection>\n</VTKFile>\n";

export const isSeriesPath = (path: string): boolean => extensionOf(path) === ".pvd";

/**
 * Writes `NAME.pvd` frame by frame, with the frames in a new folder `NAME-1`, `NAME-2`, … An older series stays whole
 * until {@link SeriesWriter.finish}; meanwhile the new one can be opened as `NAME.partial.pvd`.
 */
export class SeriesWriter {
  readonly #path: string;
  /** The index that grows. */
  readonly #index: string;
  /** What the folders' names start with. It leaves out what XML cannot hold, or ParaView takes for a separator. */
  readonly #stem: string;
  #folder = "";
  #frames = 0;
  /** Of the index, without its tail. */
  #bytes = Buffer.byteLength(HEAD);

  constructor(path: string) {
    if (!isSeriesPath(path)) throw new PolytopalError("invalid-input", `${path}: a series needs the extension .pvd`);
    checkWritable(path);
    this.#path = path;
    this.#index = existsSync(path) ? `${path.slice(0, -4)}.partial.pvd` : path;
    this.#stem = basename(path)
      .slice(0, -4)
      .replace(/[\p{Cc}\p{Cs}\ufffe\uffff\\:]/gu, "_");
  }

  /** How many have been added. */
  get frames(): number {
    return this.#frames;
  }

  add(time: number, source: Drawable): void {
    check("time", finite, time);
    const content = writeVtu(source);
    this.#writing(() => {
      if (this.#frames === 0) this.#start();
      const file = `${this.#folder}/frame-${String(this.#frames).padStart(6, "0")}.vtu`;
      const entry = `<DataSet timestep="${Number(time.toPrecision(15))}" file="${escapeMarkup(file)}"/>\n`;
      writeWhole(join(dirname(this.#path), file), content);
      truncateSync(this.#index, this.#bytes);
      appendFileSync(this.#index, entry + TAIL);
      this.#bytes += Buffer.byteLength(entry);
      this.#frames++;
    });
  }

  /** Puts the series in the place of an older one, and removes the frames of that. */
  finish(): void {
    if (this.#frames === 0 || this.#index === this.#path) return;
    this.#writing(() => {
      if (!existsSync(this.#index)) return;
      this.#replace(this.#path, readFileSync(this.#index));
      rmSync(this.#index);
    });
  }

  #start(): void {
    const beside = dirname(this.#path);
    let number = 1;
    while (existsSync(join(beside, `${this.#stem}-${number}`))) number++;
    this.#folder = `${this.#stem}-${number}`;
    mkdirSync(join(beside, this.#folder));
    this.#replace(this.#index, HEAD + TAIL);
  }

  /** Of the files that the old index lists, only those named as this class names them are removed. */
  #replace(index: string, content: string | Uint8Array): void {
    const old = existsSync(index) ? readFileSync(index, "utf8") : "",
      folders = new Set<string>();
    writeWhole(index, content);
    for (const [, stem, number, file] of old.matchAll(/file="([^"]*)-(\d+)\/(frame-\d+\.vtu)"/g)) {
      const name = `${this.#stem}-${number}`,
        folder = join(dirname(index), name);
      if (stem !== escapeMarkup(this.#stem) || name === this.#folder) continue;
      rmSync(join(folder, file), { force: true });
      folders.add(folder);
    }
    for (const folder of folders) if (existsSync(folder) && readdirSync(folder).length === 0) rmdirSync(folder);
  }

  #writing(task: () => void): void {
    try {
      task();
    } catch (cause) {
      throw cause instanceof PolytopalError ? cause : fileError("external", this.#path, "write", cause);
    }
  }
}

import { IntBuffer, ListBuilder } from "../../lists.ts";
import { Mesh } from "../mesh.ts";
import { connectShells } from "../polyhedra.ts";

/** Collects polyhedra whose faces are known to look outwards. */
export class ShellBuilder {
  private readonly faces = new ListBuilder();
  private readonly cellStarts = new IntBuffer();

  constructor() {
    this.cellStarts.push(0);
  }

  add(faces: readonly ArrayLike<number>[]): void {
    for (const ring of faces) this.faces.add(ring);
    this.cellStarts.push(this.faces.count);
  }

  /** Each cell of the mesh lists its facets in the order in which its faces were given. */
  finish(vertices: Float64Array): Mesh {
    return new Mesh(
      3,
      vertices,
      connectShells({ faces: this.faces.finish(), cellStarts: this.cellStarts.finish() }, vertices.length / 3),
    );
  }
}

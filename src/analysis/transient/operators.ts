/** The matrices and the load of a model as time passes. Only the terms that may depend on t are assembled again. */
import { type Field, variesInTime } from "../../expression/field.ts";
import type { HeapMatrix } from "../../sparse/matrix.ts";
import type { Assembler, Term } from "../assembler.ts";

/** A sum of terms, with a row for every unknown. */
export class Operator {
  readonly matrix: HeapMatrix;
  readonly load: Float64Array;
  private readonly steadyLoad: Float64Array;
  /** The terms of which only the load varies, and those whose matrix may vary too. */
  private readonly driven: Term[];
  private readonly changing: Term[];
  /** With changing terms: the entries of the others, and all entries as they last were. */
  private readonly entries?: { readonly steady: Float64Array; readonly last: Float64Array };
  private isFirst = true;
  private readonly assembler: Assembler;

  constructor(assembler: Assembler, terms: readonly Term[]) {
    this.assembler = assembler;
    const { arena, model } = assembler,
      matrix = (this.matrix = assembler.newMatrix());
    const sources = new Set<Field>(model.equation.materials.flatMap(({ loads }) => loads));
    const varying = terms.filter(({ form }) => form.fields.some(variesInTime));
    this.changing = varying.filter(({ form }) => form.fields.some((each) => variesInTime(each) && !sources.has(each)));
    this.driven = varying.filter((term) => !this.changing.includes(term));
    this.load = arena.doubles(matrix.rows);
    this.steadyLoad = arena.doubles(matrix.rows);
    assembler.add(
      terms.filter((term) => !varying.includes(term)),
      { matrix, load: this.steadyLoad },
    );
    if (this.changing.length > 0)
      this.entries = { steady: arena.doublesOf(matrix.values), last: arena.doubles(matrix.values.length) };
  }

  /** Brings the matrix and the load to a time. True if that changed the matrix. */
  update(time: number): boolean {
    const { assembler, matrix, load, entries, isFirst } = this;
    this.isFirst = false;
    load.set(this.steadyLoad);
    if (entries) {
      entries.last.set(matrix.values);
      matrix.values.set(entries.steady);
    }
    assembler.add(this.driven, { matrix: isFirst ? matrix : undefined, load, time });
    if (isFirst) entries?.steady.set(matrix.values);
    assembler.add(this.changing, { matrix, load, time });
    return isFirst || (entries !== undefined && differ(entries.last, matrix.values));
  }
}

function differ(a: Float64Array, b: Float64Array): boolean {
  for (let p = 0; p < a.length; p++) if (a[p] !== b[p]) return true;
  return false;
}

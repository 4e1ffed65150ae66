import { Doubles, Ints } from "../dense/arrays";
import { scratchRecord } from "../dense/records";
import { scratch, scratchInts } from "../dense/scratch";

/** Sums of `width` numbers for the keys that one sparse row meets, in the order in which it meets them. */
@unmanaged
export class Tally {
  count: i32;
  width: i32;
  keys: Ints;
  sums: Doubles;
  /** Per key: its place in `keys` if it is there, and otherwise anything. */
  places: Ints;

  /** The place of a key, whose sums start as 0. */
  @inline placeOf(key: i32): i32 {
    let place = this.places[key];
    if (<u32>place >= <u32>this.count || this.keys[place] != key) {
      this.places[key] = place = this.count++;
      this.keys[place] = key;
      if (this.width == 1) this.sums[place] = 0;
      else this.sumsAt(place).fill(this.width, 0);
    }
    return place;
  }
  /** Adds `factor` times a sparse row to a tally of width 1. It is the hottest loop, so the fields are kept in registers. */
  @inline addRow<Values>(indices: Ints, values: Values, start: i32, end: i32, factor: f64): void {
    const places = this.places,
      keys = this.keys,
      sums = this.sums;
    let count = this.count;
    for (let p = start; p < end; p++) {
      const key = indices[p],
        place = places[key],
        term = factor * values[p];
      if (<u32>place < <u32>count && keys[place] == key) sums[place] += term;
      else {
        places[key] = count;
        keys[count] = key;
        sums[count++] = term;
      }
    }
    this.count = count;
  }
  @inline sumsAt(place: i32): Doubles {
    return this.sums.from(place * this.width);
  }
  @inline sumsOf(key: i32): Doubles {
    return this.sumsAt(this.placeOf(key));
  }
}

/** An empty tally on the scratch stack, with room for so many keys. */
export function openTally(places: Ints, room: i32, width: i32): Tally {
  const tally = scratchRecord<Tally>();
  tally.count = 0;
  tally.width = width;
  tally.places = places;
  tally.keys = scratchInts(room);
  tally.sums = scratch(room * width);
  return tally;
}

import { type PolytopalError, quote } from "../errors.ts";
import { nearestDouble } from "./decimal.ts";
import { badFile, decodeBytes } from "./text.ts";

const LINE_FEED = 10,
  RETURN = 13,
  SPACE = 32,
  PLUS = 43,
  LETTER_E = 101,
  MINUS = 45,
  POINT = 46,
  ZERO = 48;
const MAX_WORD = 4096;
/** With Fortran's exponents: 1.5D+03, and 1.5-103 when three digits leave no room for the letter. */
const NUMBER = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:[ed]([+-]?\d+)|([+-]\d{3}))?$/i;

/** Reads words and numbers straight from bytes, and knows the line that it is on. */
export class Scanner {
  position = 0;
  private readonly comment: number;
  readonly name: string;
  readonly bytes: Uint8Array;

  /** `comment` is the character that starts a comment to the end of the line. */
  constructor(name: string, bytes: Uint8Array, comment = "") {
    this.name = name;
    this.bytes = bytes;
    this.comment = comment ? comment.charCodeAt(0) : -1;
  }

  /** Counted only when an error needs it. */
  get line(): number {
    let line = 1;
    for (let p = 0; p < Math.min(this.position, this.bytes.length - 1); p++) {
      if (this.bytes[p] === LINE_FEED || (this.bytes[p] === RETURN && this.bytes[p + 1] !== LINE_FEED)) line++;
    }
    return line;
  }

  error(cause: string): PolytopalError {
    return badFile(this.name, this.line, cause);
  }

  cutOff(what: string): PolytopalError {
    return this.error(`the file is cut off: it ends where ${what} should be`);
  }

  /** Passes over binary data, and gives the position of its start. */
  take(size: number, what: string): number {
    if (this.position + size > this.bytes.length) throw this.cutOff(what);
    return (this.position += size) - size;
  }

  /** Skips blanks, and tells whether the line has no more words. */
  atLineEnd(): boolean {
    const { bytes } = this;
    for (let byte = bytes[this.position]; byte !== LINE_FEED && byte !== RETURN; byte = bytes[++this.position]) {
      if (byte === 0xc2 && bytes[this.position + 1] === 0xa0) this.position++;
      else if (!(byte <= SPACE)) return byte === undefined || byte === this.comment;
    }
    return true;
  }

  /** Moves past the end of the line. */
  skipLine(): void {
    const { bytes } = this;
    while (this.position < bytes.length && bytes[this.position] !== LINE_FEED && bytes[this.position] !== RETURN)
      this.position++;
    if (bytes[this.position] === RETURN && bytes[this.position + 1] === LINE_FEED) this.position++;
    if (this.position < bytes.length) this.position++;
  }

  /** Skips blanks, line ends and comments, and tells whether the file has no more words. */
  atEnd(): boolean {
    while (this.atLineEnd()) {
      if (this.position >= this.bytes.length) return true;
      this.skipLine();
    }
    return false;
  }

  /** The rest of the line, trimmed. */
  restOfLine(): string {
    const start = this.position;
    this.skipLine();
    return decodeBytes(this.bytes.subarray(start, this.position)).trim();
  }

  /** `what` names the word if the file ends first. */
  word(what: string): string {
    if (this.atEnd()) throw this.cutOff(what);
    const start = this.position;
    while (!this.endsWord(this.position)) this.position++;
    const { bytes, position } = this;
    let word = "";
    for (let p = start; p < position; p++) {
      if (bytes[p] > 127 || p > start + 64)
        return decodeBytes(bytes.subarray(start, Math.min(position, start + MAX_WORD)));
      word += String.fromCharCode(bytes[p]);
    }
    return word;
  }

  /** The next word in lower case, which is not consumed; empty at the end. */
  peek(): string {
    if (this.atEnd()) return "";
    const start = this.position,
      word = this.word("a word");
    this.position = start;
    return word.toLowerCase();
  }

  /** Consumes a keyword, in any case. */
  expect(keyword: string): void {
    const word = this.word(keyword);
    if (word.toLowerCase() !== keyword.toLowerCase()) throw this.error(`expected ${keyword}, but found ${quote(word)}`);
  }

  number(what: string): number {
    const start = this.atEnd() ? -1 : this.position,
      quick = this.decimal();
    if (Number.isFinite(quick) && this.endsWord(this.position)) return quick;
    if (start >= 0) this.position = start;
    const word = this.word(what),
      parts = word.length < MAX_WORD ? NUMBER.exec(word.replaceAll("\u2212", "-")) : null,
      value = parts ? Number(`${parts[1]}e${parts[2] ?? parts[3] ?? 0}`) : NaN;
    if (Number.isFinite(value)) return value;
    const hint = /\d[,;]/.test(word) ? "; write decimals with a point, and part numbers with blanks" : "";
    throw this.error(`expected ${what}, but found ${quote(word)}${hint}`);
  }

  /** A number in an array of data, which may also be NaN or infinite. */
  value(): number {
    const first = this.atEnd() ? ZERO : this.bytes[this.position + Number(this.bytes[this.position] === MINUS)];
    const special = first > ZERO + 9 && /^(-?)(?:(inf|infinity)|nan)$/.exec(this.peek());
    if (!special) return this.number("a number");
    this.word("a number");
    return special[2] ? Number(`${special[1]}Infinity`) : NaN;
  }

  /** The number that starts a word, and ends with it or at a separator. The whole word is consumed. */
  numberBefore(separator: string, what: string): number {
    const start = this.position,
      value = this.decimal();
    if (Number.isNaN(value) || this.bytes[this.position] !== separator.charCodeAt(0)) {
      if (!Number.isNaN(value) && this.endsWord(this.position)) return value;
      this.position = start;
      return this.number(what);
    }
    while (!this.endsWord(this.position)) this.position++;
    return value;
  }

  integer(what: string, low = 0, high = 2 ** 31 - 1): number {
    const value = this.number(what);
    if (Number.isInteger(value) && value >= low && value <= high) return value;
    throw this.error(
      `${what} must be a whole number ${high === 2 ** 31 - 1 ? `of at least ${low}` : `from ${low} to ${high}`}, not ${value}`,
    );
  }

  /** A count of records that each take at least `bytesEach`, checked against what is left before anything is allocated. */
  count(what: string, bytesEach: number): number {
    return this.fitting(what, this.integer(what), bytesEach);
  }

  /** The same check, for a count that is already read. */
  fitting(what: string, count: number, bytesEach: number): number {
    if (count * bytesEach > this.bytes.length - this.position)
      throw this.error(`the file is cut off: ${what} is ${count}, more than the rest can hold`);
    return count;
  }

  private endsWord(position: number): boolean {
    const byte = this.bytes[position];
    return !(byte > SPACE) || byte === this.comment || (byte === 0xc2 && this.bytes[position + 1] === 0xa0);
  }

  /** Consumes digits with a point and an exponent, or gives NaN. */
  private decimal(): number {
    const { bytes } = this,
      isNegative = bytes[this.position] === MINUS,
      start = this.position + Number(isNegative);
    // The first 15 digits make `head`, which is exact, and the rest `tail`.
    let head = 0,
      tail = 0,
      tailDigits = 0,
      point = -1,
      p = start;
    for (; p < bytes.length; p++) {
      const digit = bytes[p] - ZERO;
      if (digit < 0 || digit > 9) {
        if (bytes[p] !== POINT || point >= 0) break;
        point = p;
      } else if (head < 1e14) head = 10 * head + digit;
      else {
        tail = 10 * tail + digit;
        tailDigits++;
      }
    }
    if (p - start <= Number(point >= 0)) return NaN;
    let exponent = point < 0 ? 0 : point + 1 - p;
    if ((bytes[p] | 32) === LETTER_E) {
      const sign = bytes[++p] === MINUS ? -1 : 1,
        from = bytes[p] === MINUS || bytes[p] === PLUS ? ++p : p;
      let power = 0;
      for (; bytes[p] >= ZERO && bytes[p] <= ZERO + 9; p++) power = 10 * power + bytes[p] - ZERO;
      if (p === from) return NaN;
      exponent += sign * power;
    }
    this.position = p;
    const value = nearestDouble(head, tail, tailDigits, exponent);
    return isNegative ? -value : value;
  }
}

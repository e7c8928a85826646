// A hex dump in which each field starts a row, with its path and value beside it.
import { entryOf, isList, isScalar } from '../../editing/entries.js';
import { offsetDigits, offsetOf, plural, printable } from '../terminal/text.js';
import { cellsOf, type Data } from './bytes.js';
import type { Range } from './ranges.js';
import { showMore, showScalar, showSimple, showSize, type Look } from './values.js';

/** Paths are long, so only a terminal this wide gets rows of 16 bytes. */
const WIDE_COLUMNS = 150;
const SHOWN_ITEMS = 8;

export class HexDump {
  /** Whether anything was left out to keep the dump short. */
  isAbridged = false;
  readonly #width: number;
  readonly #digits: number;

  /** In damaged data, what nothing describes is mostly what reading did not reach. */
  constructor(
    readonly data: Data,
    readonly look: Look,
    readonly isDamaged: boolean,
  ) {
    this.#width = look.columns >= WIDE_COLUMNS ? 16 : 8;
    this.#digits = offsetDigits(data.length);
  }

  /** The rows for the bytes from `from` up to `to`. */
  *lines(ranges: Range[], from: number, to: number): Generator<string> {
    let lastBit = -1;
    for (const range of ranges) {
      const fromBit = Math.max(range.fromBit, from * 8);
      const toBit = Math.min(range.toBit, to * 8);
      if (fromBit >= toBit) continue;
      // A byte that bit fields share is shown once, with the first of them.
      const start = fromBit === lastBit ? Math.ceil(fromBit / 8) : Math.floor(fromBit / 8);
      yield* this.#rows(range, fromBit, start, Math.ceil(toBit / 8));
      lastBit = toBit;
    }
  }

  *#rows(range: Range, fromBit: number, start: number, end: number): Generator<string> {
    const { faint, notice, error } = this.look.style;
    const isHidden = range.kind === 'items' || range.kind === 'other';
    const isMarked = range.kind === 'gap' || ('field' in range && range.field.failed);
    const paint = range.kind === 'gap' ? notice : isMarked ? error : String;
    const shownEnd = isHidden ? start : Math.min(end, start + this.look.bytes);
    const row = (bit: number, at: number, label: string, bits = ''): string => {
      const [hex, ascii] = cellsOf(this.data.subarray(at, Math.min(at + this.#width, shownEnd)), this.#width);
      const offset = faint(offsetOf(bit, this.#digits).padEnd(this.#digits + 2));
      const cells = paint(hex.slice(0, hex.length - bits.length)) + faint(bits);
      return `${offset} ${cells}  ${(isMarked ? paint : faint)(ascii)}  ${label}`.trimEnd();
    };

    yield row(fromBit, start, this.#label(range), this.#bits(range));
    for (let at = start + this.#width; at < shownEnd; at += this.#width) {
      yield row(at * 8, at, range.kind === 'gap' ? notice('??') : '');
    }
    this.isAbridged ||= shownEnd < end;
    if (shownEnd < end && !isHidden) yield ' '.repeat(this.#digits + 3) + faint(showMore(end - shownEnd, 'byte'));
  }

  /** Which bits of its one or two bytes a bit field has, such as `····0101`. More would not fit beside the hex. */
  #bits(range: Range): string {
    const { fromBit, toBit } = range;
    const [start, end] = [Math.floor(fromBit / 8), Math.ceil(toBit / 8)];
    if (range.kind !== 'value' || (fromBit % 8 === 0 && toBit % 8 === 0) || end - start > 2) return '';
    const digitsOf = (byte: number, index: number) =>
      byte
        .toString(2)
        .padStart(8, '0')
        .replace(/./g, (digit, column: number) => {
          const bit = (start + index) * 8 + (range.field.lsbFirst ? 7 - column : column);
          return bit >= fromBit && bit < toBit ? digit : '·';
        });
    return Array.from(this.data.subarray(start, end), digitsOf).join(' ').padEnd(17);
  }

  #label(range: Range): string {
    const { look } = this;
    const { faint, notice, error } = look.style;
    const size = plural((range.toBit - range.fromBit) / 8, 'byte');
    if (!('field' in range)) {
      if (range.kind === 'other') return faint(`… ${size} outside the fields that are shown`);
      if (range.kind === 'padding') return faint(`(${size} of padding)`);
      return notice(`?? ${size} ${this.isDamaged ? 'not read' : 'not described'}`);
    }

    const { kind, field } = range;
    const path = printable(field.path) || 'the root';
    if (kind === 'items') return faint(`… ${size} of ${path}, which has ${showSize(field.value)}`);
    if (field.failed) return error(kind === 'value' ? `${path} ✗` : path);
    const entry = entryOf(field);
    const { value } = entry;
    if (kind === 'rest') return `${path} ${faint('(framing)')}`;
    if (value === undefined) return path;
    const simple = showSimple(entry, look);
    if (simple !== undefined) return `${path} ${faint('=')} ${simple}`;
    if (isList(value) && value.length <= SHOWN_ITEMS && Array.from(value).every(isScalar)) {
      return `${path} ${faint('=')} [${Array.from(value, (item) => showScalar(item, look)).join(', ')}]`;
    }
    return `${path} ${faint(`(${showSize(value) || 'encoded'})`)}`;
  }
}

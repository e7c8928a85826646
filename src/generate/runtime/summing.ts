import type { Algorithm } from '../../codecs/checksums.js';
import { asBytes, isByte, NO_BYTES } from '../../view/bytes.js';
import type { Integer } from '../../view/numbers.js';

const scratch = new Uint8Array(64);

const scratchOf = (size: number): Uint8Array => (size > scratch.length ? new Uint8Array(size) : scratch);

/** Sums the parts of one checksum after another. Fields that follow each other are summed in one go. */
export class Summing {
  /** How many bytes the last sum took. */
  size = 0;
  #state: unknown;
  #bytes = NO_BYTES;
  /** The bytes that are yet to be added, and the bit at which the last field ends. */
  #from = 0;
  #to = 0;
  #lastBit = -1;

  constructor(readonly algorithm: Algorithm) {}

  begin(bytes: Uint8Array): this {
    this.#state = this.algorithm.initial;
    this.#bytes = bytes;
    this.size = this.#from = this.#to = 0;
    this.#lastBit = -1;
    return this;
  }

  /** Adds a field, by its bounds in bits. Bit fields that follow each other share a byte, which counts once. */
  span(from: number | undefined, to: number): this {
    if (from === undefined) return this;
    if (from !== this.#lastBit) {
      this.#flush();
      this.#from = Math.floor(from / 8);
    }
    this.#to = Math.ceil((this.#lastBit = to) / 8);
    return this;
  }

  /** Adds a field as if all its bytes were `byte`. */
  blank(from: number | undefined, to: number, byte: number): this {
    if (from === undefined) return this;
    const size = Math.ceil(to / 8) - (from === this.#lastBit ? Math.ceil(from / 8) : Math.floor(from / 8));
    this.#flush();
    this.#add(scratchOf(size).fill(byte, 0, size), 0, size);
    this.#from = this.#to = Math.ceil((this.#lastBit = to) / 8);
    return this;
  }

  /** Adds the bytes that an expression gave. */
  values(value: unknown): this {
    this.#flush();
    const isShort = Array.isArray(value) && value.length <= scratch.length && value.every(isByte);
    const list: ArrayLike<number> = isShort ? value : asBytes(value ?? NO_BYTES);
    if (isShort) for (let i = 0; i < list.length; i++) scratch[i] = list[i];
    this.#add(isShort ? scratch : (list as Uint8Array), 0, list.length);
    return this;
  }

  finish(): Integer {
    this.#flush();
    this.#bytes = NO_BYTES;
    return this.algorithm.finish(this.#state);
  }

  #flush(): void {
    if (this.#to > this.#from) this.#add(this.#bytes, this.#from, this.#to);
    this.#from = this.#to;
  }

  #add(bytes: Uint8Array, from: number, to: number): void {
    this.#state = this.algorithm.add(this.#state, bytes, from, to);
    this.size += to - from;
  }
}

// Typesets that describe only part of their data, each with a twin that describes all of it.
import type { Dice } from './dice.js';

/** One field. `make` gives bytes for it, at `offset` of its window; data that it points to goes into `pointed`. */
interface Part {
  fields: Record<string, unknown>;
  twin: Record<string, unknown>;
  make(pointed: { at: number; bytes: number[] }[], offset: number): number[];
}

const ROOM = 48;

/** Data bytes are below 0x80, and undescribed ones are pairs from 0x80 on that occur once. */
export class SlackBuilder {
  /** The undescribed bytes of each window, by its id. */
  readonly unread = new Map<number, number[][]>();
  /** Whether some edit may have to be refused. */
  mayRefuse = false;
  #names = 0;
  #marks = 0;
  #ids = 0;

  constructor(readonly dice: Dice) {}

  #text(): number[] {
    return [...this.dice.list(this.dice.below(4), () => this.dice.between(97, 122)), 0];
  }

  #junk(): number[] {
    const mark = this.#marks++;
    return [0x80 + (mark >> 6), 0xc0 + (mark & 63)];
  }

  /** The content of a window: an id, some fields, and then pointed data and undescribed bytes in any order. */
  content(depth: number) {
    const { dice } = this;
    const parts = dice.list(dice.between(1, 3), () => this.#part(depth));
    const make = () => {
      const id = this.#ids++;
      const bytes = [id >> 7, id & 127];
      const pointed: Parameters<Part['make']>[0] = [];
      const runs: number[][] = [];
      this.unread.set(bytes[0] * 256 + bytes[1], runs);
      for (const part of parts) bytes.push(...part.make(pointed, bytes.length));
      for (const piece of [...pointed, undefined]) {
        if (dice.oneIn(2)) bytes.push(...runs[runs.push(this.#junk()) - 1]);
        if (!piece) break;
        bytes.splice(piece.at, 2, bytes.length >> 8, bytes.length & 255);
        bytes.push(...piece.bytes);
      }
      return bytes;
    };
    return {
      type: Object.assign({ id: 'uint16' }, ...parts.map((part) => part.fields)),
      twin: Object.assign({ id: 'uint16' }, ...parts.map((part) => part.twin), { rest: 'blob' }),
      make,
    };
  }

  #part(depth: number): Part {
    const { dice } = this;
    const name = `f${this.#names++}`;
    const plain = (fields, make: Part['make'], twin = fields): Part => ({ fields, twin, make });
    const kind = dice.pick([
      'text',
      'skip',
      'pointer',
      'deferred',
      'broken',
      ...(depth ? ['window', 'list', 'list'] : []),
    ]);
    if (kind === 'text') return plain({ [name]: 'string0' }, () => this.#text());
    if (kind === 'skip') {
      return plain({ [name]: ['skip', 2] }, () => this.#junk(), { [`skipped_${name}`]: ['blob', 2] });
    }
    if (kind === 'window' || kind === 'list') {
      const { fields, twin, make } = this.#window(name, depth - 1);
      if (kind === 'window') return { fields, twin, make };
      const list = (item) => ({ [name]: ['counted', 'uint8', item] });
      const makeList = () => {
        const items = dice.list(dice.below(4), make);
        return [items.length, ...items.flat()];
      };
      return plain(list(fields), makeList, list(twin));
    }
    this.mayRefuse = true;
    const to = `to_${name}`;
    const at = ['at', to, kind === 'broken' ? ['check', 'uint8', false] : 'string0'];
    const make: Part['make'] = (pointed, offset) => {
      pointed.push({ at: offset, bytes: kind === 'broken' ? this.#junk() : this.#text() });
      return [0, 0];
    };
    if (kind !== 'broken')
      return plain({ [to]: 'uint16', [name]: kind === 'deferred' ? ['deferred', at] : at }, make, {
        [to]: 'uint16',
        [name]: at,
      });
    return plain({ [to]: 'uint16', [`broken_${name}`]: ['deferred', at] }, make, {
      [to]: 'uint16',
      [`behind_${name}`]: ['at', to, ['blob', 2]],
    });
  }

  #window(name: string, depth: number) {
    const { type, twin, make } = this.content(depth);
    const kind = this.dice.pick(['sized', 'prefixed', 'coded', ...(depth ? [] : ['fixed'])]);
    this.mayRefuse ||= kind === 'fixed';
    const around = (inner) =>
      ({
        sized: { [`to_${name}`]: 'uint16', [name]: ['sized', `to_${name}`, inner] },
        prefixed: { [name]: ['prefixed', 'uint16', inner] },
        coded: { [name]: ['prefixed', 'uint16', ['codec', ['xor', 1], inner]] },
        fixed: { [name]: ['sized', ROOM, inner] },
      })[kind]!;
    const makeWindow = () => {
      const bytes = make();
      if (kind === 'fixed') return [...bytes, ...Array(ROOM - bytes.length).fill(0)];
      return [bytes.length >> 8, bytes.length & 255, ...bytes.map((byte) => (kind === 'coded' ? byte ^ 1 : byte))];
    };
    return { fields: around(type), twin: around(twin), make: makeWindow };
  }
}

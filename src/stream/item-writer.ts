import { invalidValue } from '../errors.js';
import { specializerFor } from '../generate/index.js';
import { isRecord, ROOT, type Fields } from '../typeset/descriptor.js';
import type { Node } from '../typeset/node.js';
import type { Scope } from '../typeset/scope.js';
import { Underlay } from '../typeset/writing/underlay.js';
import { write, type WriteJob, type Written } from '../typeset/writing/write.js';
import { NO_BYTES, sameBytes } from '../view/bytes.js';
import { View } from '../view/view.js';
import { RecentItems } from './recent-items.js';
import { cannotStream, reported } from './stream-view.js';
import { diverting, type StreamHost } from './target.js';

/** All that is written around the items, and what they are written with. */
interface Envelope {
  head: Uint8Array;
  tail: Uint8Array;
  item: Node;
  scope: Scope;
  /** Has the byte and bit order of the items. */
  order: View;
}

const NO_UNDERLAY = new Underlay(NO_BYTES);

/** Writes the items of an array one at a time, with the other fields in scope. */
export class ItemWriter {
  readonly envelope: Envelope;
  count = 0;
  readonly #recent: RecentItems;
  /** Holds the bytes that have not been taken yet. Its `start` is negative, so it tells the offset in the stream. */
  readonly #out = new View();

  /** `total` is the number of items, if it is known. */
  constructor(
    readonly host: StreamHost,
    readonly path: string,
    header: Fields,
    total?: number,
  ) {
    const { head, tail, order, scope } = (this.envelope = this.#wrap(header, total ?? 1, NO_BYTES));
    // If other content would change the bytes around it, those hold its size, its count or its checksum.
    const other = this.#wrap(header, total ?? 2, Uint8Array.of(1));
    if (!sameBytes(head, other.head) || !sameBytes(tail, other.tail)) {
      throw cannotStream(path, 'has its size, checksum or count stored outside it (give a count as options.count)');
    }
    scope.items!.length = 0;
    this.#recent = new RecentItems(scope);
    this.#out.orderedAs(order).writeBytes(head);
  }

  get pending(): number {
    return this.#out.end;
  }

  add(value: unknown): void {
    const { item, scope } = this.envelope;
    const out = this.#out;
    const from = Math.floor(out.tellBits() / 8);
    scope.key = scope.index = this.count;
    const { bytes, offset, bitOffset, draft } = this.#write(item, value, {
      view: out,
      underlay: NO_UNDERLAY,
      context: scope,
    });
    if (offset !== from || offset + bytes.length !== Math.ceil(bitOffset / 8)) {
      throw cannotStream(scope.path(), 'points to data outside itself');
    }
    // An item that starts inside a byte shares it with the one before.
    if (out.spareBits) bytes[0] |= out.bytes[--out.pos];
    out.writeBytes(bytes);
    out.seekBits(bitOffset);
    scope.items!.push(draft);
    this.#recent.trim();
    this.count++;
  }

  /** The bytes since the last call, but for a last one that is only partly used. */
  take(): Uint8Array {
    const out = this.#out;
    const size = out.spareBits ? out.end - 1 : out.end;
    const bytes = out.bytes.slice(0, size);
    out.bytes.copyWithin(0, size, out.end);
    out.start -= size;
    out.pos = out.end -= size;
    return bytes;
  }

  finish(): Uint8Array {
    this.#out.writeBytes(this.envelope.tail);
    return this.take();
  }

  /** Writes the root with `filler` in place of the items. */
  #wrap(header: Fields, count: number, filler: Uint8Array): Envelope {
    const { host, path } = this;
    let found: (Omit<Envelope, 'head' | 'tail'> & { at: number }) | undefined;
    const divert = (item: Node, out: View, scope: Scope, step?: unknown): boolean => {
      if (step || scope.path() !== path) return false;
      if (out.spareBits) throw cannotStream(path, 'starts inside a byte');
      found = { item, scope, order: new View().orderedAs(out), at: out.absolute(out.pos) };
      out.writeBytes(filler);
      scope.index = scope.items!.length = count;
      return true;
    };
    const value = withArray(header, path ? path.split('.') : [], new Array(count));
    const job = { view: host.view, underlay: new Underlay(NO_BYTES, true) };
    const { bytes } = diverting(host, divert, () => this.#write(host.resolver.resolve(ROOT), value, job));
    if (!found) throw invalidValue('has no array to write items to, given this header').locate(path, 0);
    return { ...found, head: bytes.subarray(0, found.at), tail: bytes.subarray(found.at + filler.length) };
  }

  #write(node: Node, value: unknown, job: Pick<WriteJob, 'view' | 'underlay' | 'context'>): Written {
    const { host } = this;
    const { view, underlay, context } = job;
    const { resolver, settings } = host;
    const specializer = context && specializerFor(resolver, settings, 0);
    try {
      return write(node, value, { host, settings, names: resolver.names, specializer, view, underlay, context });
    } catch (error) {
      throw reported(error);
    }
  }
}

function withArray(fields: unknown, [name, ...rest]: string[], array: unknown[]): unknown {
  if (name === undefined) return array;
  const given = isRecord(fields) ? fields : {};
  return { ...given, [name]: withArray(given[name], rest, array) };
}

import { BinaryError } from '../../errors.js';
import type { View } from '../../view/view.js';
import type { Names } from '../names.js';
import { startOf, type Node } from '../node.js';
import type { Settings } from '../options.js';
import type { Host, Specializer } from '../run.js';
import { Scope } from '../scope.js';
import { load, type Cargo, type Unread } from '../unread/cargo.js';
import { Output, Rewind } from './output.js';
import { Sheet } from './sheet.js';
import { writeWithTail } from './tail.js';
import type { Underlay } from './underlay.js';
import { Window } from './window.js';
import { passLimit, Writer, type Memory } from './writer.js';

export interface WriteJob {
  host: Host;
  settings: Settings;
  names: Names;
  specializer?: Specializer;
  /** The fields that expressions see around the value. */
  context?: Scope;
  /** Gives the byte and bit order, and the place to start at. It is not changed. */
  view: View;
  underlay: Underlay;
  /** What a value that is no object cannot carry itself. */
  cargo?: Cargo;
}

/** The bytes of a write, which belong at `offset` of the data. */
export interface Written {
  bytes: Uint8Array;
  offset: number;
  /** Where the cursor stands after the value, in bits. */
  bitOffset: number;
  draft: unknown;
  unread: ReadonlySet<Unread>;
}

/** Writes a value on new bytes, in as many passes as it takes for all sizes and offsets to agree. */
export function write(node: Node, given: unknown, job: WriteJob): Written {
  let value = given;
  const memory: Memory = {
    underlay: job.underlay,
    top: load({}, job.cargo),
    unread: new Set(),
    freshReads: new Map(),
    crowded: new Set(),
    passes: 0,
    edits: new Map(),
    windowSizes: new Map(),
    encoded: new Map(),
  };
  // Copying the bytes before the value would make a loop of small writes quadratic.
  let offset = Math.floor(job.view.tellBits() / 8);
  for (const givesUp = passLimit(); ;) {
    const writer = new Writer(job.host, job.settings, job.names, memory);
    writer.shortcut = job.specializer;
    try {
      const written = writePass(node, value, job, writer, offset);
      if (writer.isUnsure) break;
      if (writer.repeats.length === 0 || givesUp(written.bytes.length)) {
        const { fault } = writer;
        if (fault) throw fault;
        return written;
      }
      writer.withdraw();
      memory.passes++;
      value = written.draft;
    } catch (error) {
      if (error instanceof BinaryError && (writer.isUnsure || (memory.hasGenerated && job.specializer?.mayRedo(node))))
        break;
      if (!(error instanceof Rewind)) throw error;
      offset = 0;
    }
  }
  return write(node, given, { ...job, specializer: undefined });
}

function writePass(node: Node, value: unknown, job: WriteJob, writer: Writer, offset: number): Written {
  const { view, underlay } = job;
  const out = new Output(writer, new Sheet(offset ? underlay.bytes.subarray(offset) : underlay.bytes)).orderedAs(view);
  const scope = new Scope(writer, job.context, out);
  const frame = (out.frame = new Window(out, scope, underlay.bytes.length || undefined));
  out.start = -offset;
  out.origin = offset;
  out.leave(view.tell() - offset);
  out.spareBits = view.spareBits;
  const start = startOf(node, out.pos, out.spareBits);
  scope.start = out.absolute(start);
  try {
    const { isWhole, keepsSize } = underlay;
    const content = () => node.write(out, scope, value);
    const draft = isWhole ? writeWithTail(out, scope, value, '#root', content) : content();
    const reached = out.tellBits();
    // Finishing may drop a terminator.
    const bitOffset = Math.min(reached, frame.finish() * 8);
    if (isWhole) frame.close(frame.sizeFor(keepsSize || frame.padByte !== undefined ? underlay.bytes.length : 0));
    else frame.closeWithin(underlay.bytes.length);
    return { bytes: out.sheet.bytes.subarray(0, out.end), offset, bitOffset, draft, unread: writer.memory.unread };
  } catch (error) {
    throw writer.locate(error, scope, out, start);
  }
}

import { visit } from 'jsonc-parser';
import type { Steps } from '../editing/paths.js';
import { decodeTextFile, TypesetError, type TextPosition } from '../index.js';
import { BAD_DATA, Failure, type Problem } from './failure.js';
import { messageStyle } from './terminal/messages.js';
import { printable } from './terminal/text.js';

const NEWLINE = /\r\n?|\n/;
/** How much of a long line is shown on each side of a fault. */
const CONTEXT_LENGTH = 48;

/** A typeset, a spec or a value as its author sees it, which can point at a place in itself. */
export class TextFile {
  readonly text: string;

  constructor(
    readonly name: string,
    bytes: Uint8Array,
  ) {
    try {
      this.text = decodeTextFile(bytes);
    } catch (error) {
      if (!(error instanceof TypesetError)) throw error;
      throw new Failure(BAD_DATA, { place: `${name}:${error.line}:${error.column}`, message: error.reason });
    }
  }

  problemAt(position: TextPosition | undefined, message: string): Problem {
    if (!position) return { place: this.name, message };
    return { place: `${this.name}:${position.line}:${position.column}`, message, excerpt: this.#excerpt(position) };
  }

  positionOf(index: number): TextPosition {
    const lines = this.text.slice(0, index).split(NEWLINE);
    return { line: lines.length, column: lines.at(-1)!.length + 1 };
  }

  /** Where the JSON value at `steps` starts. For one that is missing, that is the nearest member around it. */
  find(steps: Steps): TextPosition | undefined {
    let found: TextPosition | undefined;
    function onValue(_offset: number, _length: number, line: number, column: number, getPath: () => Steps): void {
      const path = getPath();
      const isOnTheWay = path.length <= steps.length && path.every((step, i) => `${step}` === `${steps[i]}`);
      if (isOnTheWay && path.length > 0) found = { line: line + 1, column: column + 1 };
    }
    try {
      visit(this.text, {
        onObjectBegin: onValue,
        onArrayBegin: onValue,
        onLiteralValue: (_value, ...place) => onValue(...place),
      });
    } catch (error) {
      // The walk is recursive. In text that is nested too deeply for it, the place so far has to do.
      if (!(error instanceof RangeError)) throw error;
    }
    return found;
  }

  #excerpt({ line, column }: TextPosition): string[] {
    const { faint, error } = messageStyle;
    const text = this.text.split(NEWLINE, line)[line - 1] ?? '';
    const at = column - 1;
    const show = (from: number, to: number) => printable(text.slice(Math.max(from, 0), to).replaceAll('\t', '  '));
    const before = (at > CONTEXT_LENGTH ? '…' : '') + show(at - CONTEXT_LENGTH, at);
    const after = show(at, at + CONTEXT_LENGTH) + (text.length > at + CONTEXT_LENGTH ? '…' : '');
    return [
      `${faint(`  ${line} │`)} ${before}${after}`,
      `${faint(`  ${' '.repeat(`${line}`.length)} │`)} ${' '.repeat(before.length)}${error('^')}`,
    ];
  }
}

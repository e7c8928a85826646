// Markdown and Mermaid in which text from a typeset stays text.
import { printable } from '../terminal/text.js';

const ENTITIES: Record<string, string> = { '<': '&lt;', '>': '&gt;', '&': '&amp;', '|': '&#124;' };

/** What would be markup anywhere, an underscore that is not inside a word, and what would begin a list or a rule. */
const MARKUP = /[<>&|\\`*[\]#~$]|(?<![^\W_])_|_(?![^\W_])|^[-+=]|(?<=^\d+)[.)]/g;

const oneLine = (source: string): string => printable(source.replace(/\s+/g, ' '));
const escape = (line: string): string => line.replace(MARKUP, (mark) => ENTITIES[mark] ?? `\\${mark}`);

export const text = (source: string): string => escape(oneLine(source).trim());

/** Renderers disagree on where a span ends in a table, so what could be markup if it ended early gets none. */
export function code(source: string): string {
  const line = oneLine(source).trim();
  return /^$|[`\\]|<[a-z/!?]|\]\(/i.test(line) ? escape(line) : `\`${line}\``;
}

/** Documentation, in which words between backticks are code. */
export function prose(source: string): string {
  const parts = oneLine(source)
    .trim()
    .split(/`([^`]+)`/);
  return parts.map((part, i) => (i % 2 ? code(part) : escape(part))).join('');
}

/** A column that has nothing in it is left out. */
export function table(headings: string[], rows: string[][]): string {
  const shown = headings.map((_, column) => rows.some((row) => row[column]));
  const line = (cells: string[]) =>
    `| ${cells
      .filter((_, column) => shown[column])
      .map((cell) => cell.replaceAll('|', '\\|'))
      .join(' | ')} |`;
  return [headings, headings.map(() => '---'), ...rows].map(line).join('\n');
}

/** Gives headings the anchors that GitHub does, if it is asked in the order of the page. */
export function anchors(): (heading: string) => string {
  const taken = new Set<string>();
  return (heading) => {
    const stem = oneLine(heading)
      .trim()
      .toLowerCase()
      .replace(/[^\p{L}\p{M}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-');
    let anchor = stem;
    for (let n = 1; taken.has(anchor); n++) anchor = `${stem}-${n}`;
    taken.add(anchor);
    return anchor;
  };
}

/** A label in a Mermaid diagram. */
export function label(source: string): string {
  const plain = oneLine(source).replace(
    /(?!(?<=[^\W_])_[^\W_])[^\p{L}\p{N} .,-]/gu,
    (mark) => `#${mark.codePointAt(0)};`,
  );
  return `"${plain || ' '}"`;
}

export const mermaid = (lines: string[]): string => ['```mermaid', lines.join('\n  '), '```'].join('\n');

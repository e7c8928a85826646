// Kaitai's compiler reads YAML with SnakeYAML, which lets some things pass that the standard forbids.
import { LineCounter, parseDocument, type YAMLError } from 'yaml';

/** How much text may be parsed again for the sake of repairs. */
const MAX_REPAIR_WORK = 2 ** 20;

const isHarmless = ({ message }: YAMLError): boolean => message.startsWith('Comments must be separated');

/** Brackets or quotes go on in a line that is indented too little, or else they are never closed. */
const isCutShort = ({ message }: YAMLError): boolean => /sufficiently indented|Missing closing/.test(message);

function parse(text: string) {
  const lines = new LineCounter();
  // The library's own search for repeated keys takes quadratic time.
  const options = { schema: 'failsafe', lineCounter: lines, prettyErrors: false, uniqueKeys: false };
  const { contents, errors } = parseDocument(text, options);
  const faults = errors.filter((error) => !isHarmless(error));
  return { text, contents, lines, error: faults.at(0), cut: faults.find(isCutShort) };
}

type Parsed = ReturnType<typeof parse>;

/** Indents the line at which brackets or quotes were cut short. */
function repair({ text, cut }: Parsed): string | undefined {
  if (!cut) return undefined;
  const skipped = text.slice(cut.pos[0]).search(/\S/);
  if (skipped < 0) return undefined;
  const lineStart = text.lastIndexOf('\n', cut.pos[0] + skipped) + 1;
  return `${text.slice(0, lineStart)}        ${text.slice(lineStart)}`;
}

/** If repairs do not mend the text, the error is that of the text as given. */
export function readYaml(text: string): Pick<Parsed, 'contents' | 'lines' | 'error'> {
  // YAML lets a lone CR end a line, but the library does not.
  const given = parse(text.replace(/\r(?!\n)/g, '\n'));
  let parsed = given;
  for (let work = 0, next; work < MAX_REPAIR_WORK && (next = repair(parsed)); work += next.length + 1000)
    parsed = parse(next);
  return parsed.error ? given : parsed;
}

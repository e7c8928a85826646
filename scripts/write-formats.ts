// Lists the typesets folder in src/formats/shipped.ts. Run `npx tsx scripts/write-formats.ts` after adding a format.
// The table is spelled out, since a bundler could not drop the unused formats of a namespace import.
import { writeFileSync } from 'node:fs';
import { FORMATS } from './entries.js';

const lines = (line: (name: string) => string) => FORMATS.map(line).join('\n');
const members = lines((name) => `  ${name},`);

writeFileSync(
  'src/formats/shipped.ts',
  `// Written by scripts/write-formats.ts.
${lines((name) => `import ${name} from '../../typesets/${name}.json' with { type: 'json' };`)}
import type { Typeset } from '../typeset/descriptor.js';

// prettier-ignore
export {
${members}
};

// prettier-ignore
/** The name of a shipped format. */
export type FormatName =
${lines((name) => `  | '${name}'`)};

/** Every shipped format, by name. */
export const typesets: Record<FormatName, Typeset> = {
${members}
};
`,
);

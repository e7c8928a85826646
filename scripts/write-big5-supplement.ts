// Writes Big5's Hong Kong supplement as Chromium's TextDecoder has it. Give it the path of Chromium.
import { writeFileSync } from 'node:fs';
import { chromium } from 'playwright-core';
import { range } from '../src/view/text/legacy.js';

const LEADS = [...range(0x87, 0xa0), ...range(0xc6, 0xc8), ...range(0xfa, 0xfe)];

const browser = await chromium.launch({ executablePath: process.argv[2] });
const page = await browser.newPage();
const rows: string[] = [];
for (const lead of LEADS) {
  const decoded = await page.evaluate(
    (codes) => codes.map((code) => new TextDecoder('big5').decode(Uint8Array.from(code))),
    range(0x40, 0xfe).map((trail) => [lead, trail]),
  );
  const row = decoded.map((text) => (/^[^\ufffd]$/u.test(text) ? text : ' ')).join('');
  rows.push(`  0x${lead.toString(16)}: '${row.trimEnd()}',`);
}
await browser.close();

writeFileSync(
  'src/view/text/big5-supplement.ts',
  `// Made by scripts/write-big5-supplement.ts. The data is from index Big5 of the Encoding Standard, © WHATWG.

/** For each lead byte, the characters of the trail bytes from 0x40 on. A space stands for none. */
export default {
${rows.join('\n')}
} as Record<number, string>;
`,
);

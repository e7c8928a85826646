import { expect } from 'chai';
import MarkdownIt from 'markdown-it';
import { documentOf } from '../../src/cli/doc/page.js';
import { typesets } from '../../src/formats/index.js';
import { run, screen } from './support.js';

const markdown = new MarkdownIt({ html: true });
const pageOf = (typeset) => documentOf(typeset, 'test');

describe('bytewright doc', () => {
  const typeset = {
    'jBinary.all': ['doc', 'Sensor frames', ['array', 'Frame']],
    Frame: {
      magic: ['magic', [0xa5]],
      version: ['doc', 'Always 1 so far.', 3],
      urgent: 'bit',
      length: 'uint16',
      twice: ['value', 'length * 2'],
      body: ['sized', 'length', 'Body'],
      sum: ['checksum', 'uint8', 'xor', 'body'],
    },
    Body: { celsius: ['scale', 'int16', 0.5, -40] },
  };

  it('has a table for each type, with offsets while they are fixed', () => {
    const { stdout, status } = run(['doc', '-'], JSON.stringify(typeset));
    expect([stdout.split('\n')[0], status]).to.deep.equal(['# Sensor frames', 0]);
    expect(stdout).to.contain(
      screen(
        '| 0 | 1 byte | `magic` | always `a5` |  |',
        '| 1 | 3 bits | `version` | unsigned, 3 bits | Always 1 so far. |',
        '| 1.3 | 1 bit | `urgent` | bit |  |',
        '| 2 | 2 bytes | `length` | uint16 |  |',
        '|  |  | `twice` | computed as `length * 2` |  |',
        '| 4 | varies | `body` | [Body](#body) in `length` bytes |  |',
        '|  | 1 byte | `sum` | uint8, the xor checksum of `body` |  |',
      ),
    );
    expect(stdout).to.contain('| 0 | 2 bytes | `celsius` | int16 × 0.5 − 40 |');
  });

  it('draws the bits of a packed header, and which type holds which', () => {
    expect(pageOf(typeset))
      .to.contain(
        screen(
          'packet-beta',
          '  0-7: "magic"',
          '  8-10: "version"',
          '  11: "urgent"',
          '  12-15: "unused"',
          '  16-31: "length"',
        ),
      )
      .and.contain(screen('  t0["test"]', '  t1["Frame"]', '  t2["Body"]', '  t0 --> t1', '  t1 --> t2'));
  });

  it('keeps text from the typeset as text', () => {
    const texts = [
      '<img src=x> a | b',
      '[x](y) ![z](w)',
      '# *a* _b_ ~~c~~',
      '`` \\| <b>\n```\n<i>',
      '- a',
      '1. a',
      '"]; %%{x}%%\x1b',
    ];
    for (const text of texts) {
      const fields = {
        [text]: ['doc', text, 3],
        b: ['enum', 5, [text]],
        c: ['magic', text],
        d: ['switch', text, { 1: { [text]: 8 } }],
      };
      const page = pageOf({ 'jBinary.all': ['doc', text, ['array', text]], [text]: ['doc', text, fields] });
      const html = markdown.render(page);
      const tags = new Set(html.match(/(?<=<)\w+/g));
      expect([...tags].sort().join(' '), text).to.equal('a code h1 h2 p pre table tbody td th thead tr');
      expect(html.match(/href="./g).filter((link) => link !== 'href="#')).to.deep.equal([]);
      for (const [, label] of page.matchAll(/^ {2}(?:t\d+\[|[\d-]+: )(.*?)\]?$/gm))
        expect(label).to.match(/^"[\w .,#;-]+"$/);
      expect(page).not.to.contain('\x1b');
    }
  });

  it('describes every shipped format, with a heading for each link', () => {
    for (const [name, shipped] of Object.entries(typesets)) {
      const page = documentOf(shipped, name);
      const headings = [...markdown.render(page).matchAll(/<h[12]>(.*)<\/h/g)].map(([, title]) =>
        title
          .toLowerCase()
          .replace(/&\w+;|[^\p{L}\w -]/gu, '')
          .replaceAll(' ', '-'),
      );
      const isDead = (anchor) => !headings.includes(anchor) && !headings.includes(anchor.replace(/-\d+$/, ''));
      expect(page.match(/(?<=\]\(#)[^)]*/g).filter(isDead), name).to.deep.equal([]);
      expect(page, name).not.to.match(/`nothing`|\[object/);
    }
  });

  it('describes no typeset that has a fault', () => {
    expect(run(['doc', '-'], '{"jBinary.all": {"a": "unit8"}}')).to.include({ status: 1, stdout: '' });
  });
});

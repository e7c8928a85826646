import { expect } from 'chai';
import { typesets } from '../../src/formats/index.js';
import { parseTypeset } from '../../src/index.js';
import { completionsAt } from '../../src/inspector/model/completion.js';
import { kinds } from '../../src/kinds/index.js';
import { FORMAT_NAMES, shipped } from '../../src/inspector/model/typesets.js';
import { useInspector } from './page.js';

const DATA = Uint8Array.of(1, 2, 3, 4);

describe('inspector: typesets', () => {
  const visit = useInspector();

  it('lays out every shipped format without changing it', () => {
    for (const name of FORMAT_NAMES) {
      const { $schema, ...entries } = typesets[name];
      expect(parseTypeset(shipped(name).text), name).to.deep.equal(entries);
    }
  });

  it('reads again as the typeset is typed, and keeps the last tree beside an error', async () => {
    const ui = await visit();
    await ui.open('data.bin', DATA);
    await ui.typeTypeset('{\n"jBinary.all": {\n"a": "uint16"\n} }');
    await ui.row('a', '258').waitFor();

    await ui.typeTypeset('{\n"jBinary.all": {\n"a": ["array",\n"unit8"]\n} }');
    await ui.sees(/^Line 4: .*Did you mean "uint8"/, 'alert');
    expect(await ui.page.locator('.cm-lintRange-error').textContent()).to.equal('"unit8"');
    expect(await ui.row('a', '258').isVisible()).to.be.true;

    await ui.typeTypeset('{\n"jBinary.all" "uint8" }');
    await ui.sees(/^Line 2: /, 'alert');
    await ui.typeTypeset('{ "jBinary.all": "uint8" }');
    await ui.row('root', '1').waitFor();
    expect(await ui.page.getByRole('alert').count()).to.equal(0);
  });

  it('takes a Kaitai spec in the editor, with errors at their line', async () => {
    const ui = await visit();
    await ui.open('data.bin', DATA);
    const spec = (type) => `meta:\n  id: own\nseq:\n  - id: a\n    type: ${type}\n`;
    await ui.typeTypeset(spec('u2le'));
    await ui.row('a', '513').waitFor();
    await ui.typeTypeset(spec('nothing_known'));
    await ui.sees(/^Line 5: unknown type/, 'alert');
  });

  it('takes a spec that is pasted on the page', async () => {
    const ui = await visit();
    await ui.open('png/text.png');
    await ui.page.evaluate(() => {
      const clipboardData = new DataTransfer();
      clipboardData.setData('text', 'meta: { id: own }\nseq: [{ id: a, type: u1 }]');
      dispatchEvent(new ClipboardEvent('paste', { clipboardData }));
    });
    await ui.row('a', '137').waitFor();
  });

  const outer = 'meta:\n  id: outer\n  imports:\n    - common/inner\nseq: [{ id: a, type: inner }]';
  const inner = 'meta: { id: inner }\nseq: [{ id: b, type: u1 }]';

  it('finds the imports of a spec among the files loaded with it', async () => {
    const ui = await visit();
    await ui.open('data.bin', DATA);
    await ui.loadTypesets({ 'inner.ksy': inner, 'outer.ksy': outer });
    expect(await ui.row('b', '1').getAttribute('aria-level')).to.equal('2');
  });

  it('takes a missing import afterwards', async () => {
    const ui = await visit();
    await ui.open('data.bin', DATA);
    await ui.loadTypesets({ 'outer.ksy': outer });
    await ui.sees('Line 4: cannot import', 'alert');
    await ui.loadTypesets({ 'inner.ksy': inner });
    expect(await ui.row('b', '1').getAttribute('aria-level')).to.equal('2');
  });

  it('completes kinds and field names', async () => {
    const ui = await visit();
    await ui.openAs('uint8', [2, 7, 8]);
    await ui.typeTypeset('{ "jBinary.all": { "itemCount": "uint8", "items": [] } }');
    await ui.press(...Array(5).fill('ArrowLeft'));
    for (const [typed, offered] of [
      ['"typedA', 'typedArray'],
      ['", "uint8", "itemC', 'itemCount'],
    ]) {
      await ui.page.keyboard.type(typed);
      await ui.page.getByRole('option', { name: offered }).click();
    }
    await ui.page.keyboard.type('"');
    await ui.row('items', '07 08').waitFor();
  });

  it('offers types where a type goes, and fields in an expression', () => {
    const offered = (text) =>
      completionsAt(text.replace('|', ''), text.indexOf('|'))?.options.map(({ label }) => label) ?? [];
    const within = (type) => offered(`{ "Own": 3, "jBinary.all": { "size": 8, "a": ${type} } }`);
    for (const type of ['"|"', '["array", "u|"]', '["switch", "size", { "1": "|" }]', '["oneOf", 1, 2, "|"]'])
      expect(within(type), type)
        .to.include.members(['Own', ...kinds.keys()])
        .and.not.include('size');
    for (const type of ['["blob", "2 * s|"]', '["if", "|", 8]', '["checksum", 8, "xor", "|"]'])
      expect(within(type), type).to.include.members(['size', 'sizeof']).and.not.include('uint8');
    expect(within('["doc", "a|", 8]')).to.deep.equal([]);
    expect(offered('seq:\n  - id: len\n    type: u1\n  - id: b\n    size: |')).to.include('len');
  });

  it('loads the typesets that one imports, by a shipped name or a file name', async () => {
    const ui = await visit();
    const main = {
      'jBinary.all': { color: ['import', 'png', ['Color', 'uint8']], tail: ['import', './parts/tail.json'] },
    };
    await ui.loadTypesets({ 'tail.json': '{ "jBinary.all": { "last": "uint8" } }', 'main.json': JSON.stringify(main) });
    await ui.page.locator('option[value=own]').waitFor({ state: 'attached' });
    await ui.open('data.bin', Uint8Array.of(1, 2, 3, 4));
    await ui.row('blue', '3').waitFor();
    await ui.row('last', '4').waitFor();
  });

  it('reads legacy text in the encoding that is picked', async () => {
    const ui = await visit();
    await ui.openAs({ name: ['string', null, 'legacy'] }, [0xd6, 0xd0]);
    await ui.page.getByLabel('Encoding').selectOption('gbk');
    await ui.row('name', '"中"').waitFor();
  });

  it('loads a typeset saved as UTF-16', async () => {
    const ui = await visit();
    await ui.open('data.bin', DATA);
    await ui.loadTypesets({ 'own.json': Buffer.from('\ufeff{ "jBinary.all": { "größe": "uint8" } }', 'utf16le') });
    await ui.row('größe', '1').waitFor();
  });

  it("keeps the user's typeset while they look at a shipped one", async () => {
    const ui = await visit();
    const text = '{ "jBinary.all": { "mine": "uint8" } }';
    await ui.open('data.bin', DATA);
    await ui.typeTypeset(text);
    await ui.page.getByLabel('Format').selectOption('png');
    await ui.row('signature').waitFor();
    await ui.page.getByLabel('Format').selectOption('own');
    await ui.row('mine', '1').waitFor();
    expect(`${(await ui.download('Download')).bytes}`).to.equal(text);
  });
});

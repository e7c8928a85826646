import { expect } from 'chai';
import { execFileSync } from 'node:child_process';
import { gunzipSync, gzipSync } from 'node:zlib';
import { png } from '../../src/formats/index.js';
import { Binary, fromJson } from '../../src/index.js';
import { scratch } from '../cli/support.js';
import { requireTool } from '../support/tools.js';
import { fixture, useInspector } from './page.js';

const PNG = fixture('png/text.png');

describe('inspector: editing', () => {
  const visit = useInspector();
  const file = scratch();
  const saved = async (ui) => (await ui.download('Save')).bytes;
  const pngcheck = (context, input) => `${execFileSync(requireTool(context, 'pngcheck'), ['-t'], { input })}`;

  it("lengthens a PNG's text, and pngcheck accepts the saved file", async function () {
    const ui = await visit();
    await ui.open('png/text.png');
    await ui.row('text', '"Sunrise"').dblclick();
    await ui.page.keyboard.type('Sunrise over two hills\n');
    await ui.sees('Changed chunks[2].data.text. Also updated: length, crc.');
    const { name, bytes } = await ui.download('Save');
    expect(name).to.equal('text.png');
    expect(pngcheck(this, bytes)).to.include('Sunrise over two hills').and.include('OK');
  });

  it('edits compressed text, and saves a draft that was not yet entered', async () => {
    const ui = await visit();
    await ui.open('png/compressed-text.png');
    await ui.find('Café');
    await ui.draft('Tea');
    const { chunks } = new Binary(await saved(ui), png).readAll();
    expect(chunks.find(({ type }) => type === 'zTXt').data.text.value).to.equal('Tea');
  });

  it('edits and extracts bytes inside a codec', async () => {
    const ui = await visit();
    await ui.open('a.gz', gzipSync('old'));
    await ui.find('content');
    expect(`${(await ui.download('Extract')).bytes}`).to.equal('old');
    await ui.page.getByRole('tree').focus();
    await ui.edit('6e 65 77 21');
    expect(`${gunzipSync(await saved(ui))}`).to.equal('new!');
  });

  it('says why an edit is refused, and keeps both the draft and the file', async () => {
    const ui = await visit();
    await ui.open('png/text.png');
    await ui.row('bitDepth').click();
    await ui.edit('300');
    await ui.sees(/chunks\[0\]\.data\.bitDepth: .*300/, 'alert');
    expect(await ui.page.getByRole('textbox', { name: 'Value of bitDepth' }).inputValue()).to.equal('300');
    await ui.press('Escape');
    expect(await saved(ui)).to.deep.equal(PNG);
  });

  it('keeps the draft in view when the reason takes room from the tree', async () => {
    const ui = await visit();
    await ui.openAs(['array', 'uint8'], new Uint8Array(100));
    await ui.page.getByRole('tree').press('End');
    await ui.edit('300');
    await ui.sees('300', 'alert');
    await ui.page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
    await ui.press('End', 'Backspace', 'Enter');
    await ui.row('[99]', '30').waitFor();
  });

  for (const name of ['length', 'crc']) {
    it(`says that ${name} is recomputed`, async () => {
      const ui = await visit();
      await ui.open('png/text.png');
      await ui.row(name).click();
      await ui.edit('5');
      await ui.sees('recomputed', 'alert');
    });
  }

  it('says that a computed field cannot be edited', async () => {
    const ui = await visit();
    await ui.openAs({ a: 'uint8', double: ['value', 'a * 2'] }, [4]);
    await ui.row('double', '8').dblclick();
    await ui.sees('computed from others', 'alert');
  });

  it('keeps undescribed bytes, and undoes and redoes', async () => {
    const ui = await visit();
    await ui.openAs({ a: 'uint8', b: ['at', 2, 'uint8'] }, [1, 2, 3, 4]);
    await ui.row('b').click();
    await ui.edit('0xff');
    await ui.sees('Changed b.');
    await ui.press('ControlOrMeta+z');
    await ui.row('b', '3').waitFor();
    await ui.press('ControlOrMeta+Shift+z');
    await ui.row('b', '255').waitFor();
    expect([...(await saved(ui))]).to.deep.equal([1, 2, 255, 4]);
  });

  it('mends a damaged byte from the hex view', async () => {
    const ui = await visit();
    await ui.open('bad.png', Buffer.from(PNG).fill(0, 1, 3));
    await ui.clickByte(1);
    await ui.page.keyboard.type('504e');
    await ui.row('width', '96').waitFor();
    expect(await saved(ui)).to.deep.equal(PNG);
  });

  it('mends a wrong checksum when checksums are not verified', async function () {
    const ui = await visit();
    await ui.open('bad.png', Buffer.from(PNG).fill(0, 0x1d, 0x21));
    await ui.row('width').click();
    await ui.edit('97');
    await ui.sees('Press Recover to edit a damaged file. chunks[0].crc', 'alert');
    await ui.page.getByLabel('Verify checksums').uncheck();
    await ui.page.locator('.damage-bar').waitFor({ state: 'detached' });
    await ui.row('crc', '0').click();
    await ui.edit('1');
    await ui.sees('which reads back as');
    expect(pngcheck(this, await saved(ui))).to.include('OK');
  });

  it('edits a capture that was cut short, once it is recovered', async function () {
    const ui = await visit();
    await ui.open('cut.pcap', fixture('pcap/mixed.pcap').subarray(0, -55));
    await ui.click('Recover');
    await ui.sees('Read past 1 fault at packets[7]', 'alert');
    await ui.find('snapLength');
    await ui.edit('4096');
    await ui.sees('Changed header.snapLength.');
    const input = await saved(ui);
    const listing = execFileSync(requireTool(this, 'tshark'), ['-nr', file('whole.pcap', input)], { stdio: 'pipe' });
    expect(`${listing}`.trimEnd().split('\n')).to.have.length(7);
  });

  it('asks before another file takes the place of unsaved edits', async () => {
    const ui = await visit();
    await ui.open('png/text.png');
    await ui.row('width').click();
    await ui.edit('97');
    await ui.sees('Changed');
    const asked = ui.page.waitForEvent('dialog').then((dialog) => dialog.dismiss());
    await ui.page.setInputFiles('#file-input', { name: 'other', mimeType: 'a/b', buffer: Buffer.of(1) });
    await asked;
    expect((await saved(ui)).readUInt32BE(16)).to.equal(97);
  });

  it('exports JSON that builds the file again', async () => {
    const ui = await visit();
    await ui.open('png/text.png');
    const { name, bytes } = await ui.download('Export JSON');
    expect(name).to.equal('text.png.json');
    expect(Buffer.from(Binary.encode(fromJson(bytes), png))).to.deep.equal(PNG);
  });
});

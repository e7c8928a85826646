import { expect } from 'chai';
import { execFileSync } from 'node:child_process';
import { deflateSync, gzipSync } from 'node:zlib';
import { scratch } from '../cli/support.js';
import { requireTool } from '../support/tools.js';
import { fixture, useInspector } from './page.js';

describe('inspector: inside codecs and blobs', () => {
  const visit = useInspector();
  const file = scratch();
  const tool = (context, name, ...args) => `${execFileSync(requireTool(context, name), args)}`;
  const shown = async (ui) => (await ui.page.locator('.hex .digits span').allTextContents()).join(' ');

  it('shows the decoded bytes of a field inside a codec, or those in the file', async () => {
    const ui = await visit();
    await ui.openAs({ tag: 'uint8', body: ['codec', 'zlib', { a: 'uint8', b: 'uint16' }] }, [
      9,
      ...deflateSync(Buffer.of(1, 2, 3)),
    ]);
    await ui.row('b', '515').click();
    expect([await shown(ui), await ui.offsetsOf('selected')]).to.deep.equal(['01 02 03', [1, 2]]);
    await ui.clickByte(0);
    expect(await ui.selected()).to.equal('body.a');
    await ui.page.keyboard.type('ff');
    await ui.sees('cannot be typed over');
    await ui.click('Decoded');
    expect(await shown(ui)).to.match(/^09 78 9C/);
  });

  it('shows the decoded bytes of a text that is all of a codec', async () => {
    const ui = await visit();
    await ui.openAs({ text: ['codec', 'zlib', ['string', null, 'utf8']] }, deflateSync('é'));
    await ui.row('text').click();
    expect(await shown(ui)).to.equal('C3 A9');
  });

  it('opens the tar in a gzip, and tar accepts the edit that is saved from there', async function () {
    const ui = await visit();
    await ui.open('a.tar.gz', gzipSync(fixture('tar/ustar.tar')));
    await ui.find('content');
    await ui.click('Open as tar');
    await ui.row('entries').waitFor();
    await ui.page
      .getByRole('treeitem')
      .filter({ hasText: /^name "/ })
      .first()
      .click();
    await ui.edit('renamed');
    await ui.sees('Changed entries[0].name.');
    const { name, bytes } = await ui.download('Save');
    expect(name).to.equal('a.tar.gz');
    expect(tool(this, 'tar', '-tzf', file('a.tgz', bytes))).to.match(/^renamed/);
  });

  it('opens content that is too large to inflate at once', async () => {
    const tar = Buffer.concat([fixture('tar/ustar.tar'), Buffer.alloc(17 * 2 ** 20)]);
    const ui = await visit();
    await ui.open('a.tar.gz', gzipSync(tar, { level: 1 }));
    await ui.find('content');
    await ui.page.getByRole('button', { name: 'Open as tar' }).waitFor();
    expect((await ui.download('Extract')).bytes.equals(tar)).to.equal(true);
  });

  it('fetches the bytes of a large file as they come into view, and edits it', async () => {
    const size = 65 * 2 ** 20;
    const ui = await visit();
    await ui.loadTypesets({ 'own.json': JSON.stringify({ 'jBinary.all': { data: ['blob', size], end: 'uint8' } }) });
    await ui.page.locator('option[value=own]').waitFor({ state: 'attached' });
    await ui.page.setInputFiles('#file-input', file('large.bin', Buffer.alloc(size + 1, 0xab)));
    await ui.row('data', 'AB AB').waitFor();
    await ui.row('end', '171').click();
    await ui.byte(size);
    await ui.edit('7');
    await ui.sees('Changed end.');
    await ui.page.locator('.hex .digits .selected', { hasText: '07' }).waitFor();
  });

  it('previews the PNG in an icon, opens it, and comes back', async () => {
    const png = fixture('png/text.png');
    const directory = Buffer.from('000001000100' + '6040000001000800' + '00000000' + '16000000', 'hex');
    directory.writeUInt32LE(png.length, 14);
    const ui = await visit();
    await ui.open('a.ico', Buffer.concat([directory, png]));
    await ui.row('data').click();
    const picture = ui.page.getByRole('img', { name: 'The picture in the selected field' });
    await picture.waitFor();
    expect(await ui.page.locator('figcaption').textContent()).to.equal('96 × 64');
    expect(
      await picture.evaluate((canvas) => [...canvas.getContext('2d').getImageData(0, 0, 1, 1).data]),
    ).to.deep.equal([142, 202, 230, 255]);
    await ui.click('Open as png');
    await ui.row('text', '"Sunrise"').click();
    await ui.edit('Sunrise, later');
    await ui.sees('Changed chunks[2].data.text.');
    await ui.click('a.ico');
    await ui.row('size', `${png.length + 7}`).waitFor();
    await ui.click('Undo');
    await ui.row('size', `${png.length}`).waitFor();
  });
});

import { expect } from 'chai';
import { execFileSync } from 'node:child_process';
import { gzipSync } from 'node:zlib';
import { scratch } from '../cli/support.js';
import { requireTool } from '../support/tools.js';
import { useInspector } from './page.js';

describe('inspector: items and bytes', () => {
  const visit = useInspector();
  const file = scratch();
  const saved = async (ui) => file('saved', (await ui.download('Save')).bytes);
  const tool = (context, name, ...args) => `${execFileSync(requireTool(context, name), args)}`;
  const selectItem = (ui, index) =>
    ui.page
      .locator('[role=treeitem][aria-level="2"]', { hasText: `[${index}]` })
      .first()
      .click();

  it('adds, copies, moves and removes chunks, and pngcheck accepts the saved file', async function () {
    const ui = await visit();
    await ui.open('png/text.png');
    await selectItem(ui, 2);
    await ui.click('Add item…');
    const json = ui.page.getByLabel('New item');
    expect(JSON.parse(await json.inputValue())).to.deep.equal({
      type: 'tEXt',
      data: { keyword: 'Title', text: 'Sunrise' },
    });
    await json.fill('{ "type": "tEXt", "data": { "keyword": "Author", "txt": "Nobody" } }');
    await ui.click('Add');
    await ui.sees('chunks[3].data', 'alert');
    await json.fill('{ "type": "tEXt", "data": { "keyword": "Author", "text": "Nobody" } }');
    await ui.press('ControlOrMeta+Enter');
    await ui.sees('Added chunks[3].');
    await ui.press('ControlOrMeta+d');
    await ui.sees('Added chunks[4].');
    await ui.click('Move down');
    await ui.sees('Moved the item to chunks[5].');
    await selectItem(ui, 2);
    await ui.press('Delete');
    await ui.sees('Removed chunks[2].');
    const report = tool(this, 'pngcheck', '-v', await saved(ui));
    expect(report.match(/(?<=chunk )\w{4}|(?<=keyword: )\w+|No errors/g).join(' ')).to.equal(
      'IHDR PLTE tEXt Author IDAT tEXt Author IEND No errors',
    );
  });

  it('gives a struct a field that it lacks, and gzip accepts the saved file', async function () {
    const ui = await visit();
    await ui.open('a.gz', gzipSync('content'));
    await selectItem(ui, 0);
    await ui.click('Add field…');
    const json = ui.page.getByLabel('New fields');
    await json.fill((await json.inputValue()).replace('"name": null', '"name": "inner.txt"'));
    await ui.click('Add');
    await ui.sees('Added members[0].name. Also updated: hasName.');
    expect(tool(this, 'gzip', '-lN', await saved(ui))).to.contain('inner.txt');
  });

  it('refuses to remove what the format needs', async () => {
    const ui = await visit();
    await ui.openAs(['array', { n: 'uint8' }, 2], [1, 2]);
    await ui.row('[0]').click();
    await ui.click('Remove');
    await ui.sees('2', 'alert');
    expect([...(await ui.download('Save')).bytes]).to.deep.equal([1, 2]);
  });

  it('offers the fields of the type for the first item of a list', async () => {
    const ui = await visit();
    const item = { kind: ['enum', 'uint8', ['off', 'on']], size: 'uint8', name: ['string', 'size'] };
    await ui.openAs({ items: ['counted', 'uint8', item] }, [0]);
    await ui.row('items').click();
    await ui.press('Insert');
    expect(JSON.parse(await ui.page.getByLabel('New item').inputValue())).to.deep.equal({ kind: 'off', name: '' });
    await ui.click('Add');
    await ui.sees('Added items[0].');
    expect([...(await ui.download('Save')).bytes]).to.deep.equal([1, 0, 0]);
  });

  it("replaces an entry's content from a file, and unzip accepts the saved archive", async function () {
    const ui = await visit();
    await ui.open('zip/plain.zip');
    await ui.find('docs/numbers.txt');
    await ui.find('content');
    await ui.replaceWith('other\n'.repeat(20_000));
    await ui.sees('Changed entries[1].content.');
    expect(tool(this, 'unzip', '-p', await saved(ui), 'docs/numbers.txt')).to.equal('other\n'.repeat(20_000));
  });
});

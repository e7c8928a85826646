import { expect } from 'chai';
import { fixture, SITE, useInspector } from './page.js';

describe('inspector: opening files', () => {
  const visit = useInspector();

  it('offers a sample, opened to its first levels', async () => {
    const ui = await visit();
    await ui.page.getByRole('button', { name: 'sample' }).click();
    expect(await ui.row('width', '96').getAttribute('aria-level')).to.equal('4');
  });

  it('works from disk, in a worker', async () => {
    const ui = await visit({ at: new URL('index.html', SITE) });
    await ui.open('png/text.png');
    await ui.row('width', '96').waitFor();
    expect(ui.page.workers()).to.have.length(1);
  });

  it('offers pe for a PE file', async () => {
    const ui = await visit();
    await ui.open('pe/count.dll');
    await ui.click('Read all of it as pe');
    await ui.page.locator('.typeset .file-name', { hasText: 'pe.json' }).waitFor({ state: 'attached' });
  });

  it('recognises each file anew, and lets the user pick another format', async () => {
    const ui = await visit();
    const format = ui.page.getByRole('combobox', { name: 'Format' });
    await ui.open('png/text.png');
    await ui.open('nameless', fixture('wav/odd.wav'));
    expect(await format.inputValue()).to.equal('wav');
    await format.selectOption('png');
    await ui.sees('stopped at signature', 'alert');
  });

  it('shows the bytes and the editor for an unknown file, and for an empty one', async () => {
    const ui = await visit();
    await ui.open('unknown', Uint8Array.of(1, 2, 3));
    await ui.sees('not recognised');
    expect(await ui.offsetsOf('gap')).to.deep.equal([1, 2]);
    expect(await ui.page.getByRole('textbox', { name: 'Typeset' }).isVisible()).to.be.true;
    await ui.open('empty', new Uint8Array());
    await ui.sees('stopped at firstByte', 'alert');
  });

  it('takes a file and its typeset in one drop', async () => {
    const ui = await visit();
    const dataTransfer = await ui.page.evaluateHandle(() => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.of(1, 2)], 'data.bin'));
      transfer.items.add(new File(['{ "jBinary.all": { "both": "uint16" } }'], 'own.json'));
      return transfer;
    });
    await ui.page.dispatchEvent('.welcome', 'drop', { dataTransfer });
    await ui.row('both', '258').waitFor();
  });

  it('opens what the server offers, in the format that it names', async () => {
    const opening = JSON.stringify({ fileName: 'call', format: 'someip' });
    const ui = await visit({ at: '?open', routes: { '/open.json': opening, '/open.bin': fixture('someip/call.bin') } });
    await ui.page.getByText('Every byte described').waitFor();
    expect(await ui.page.getByLabel('Format').inputValue()).to.equal('someip');
  });

  it("opens the server's typeset", async () => {
    const typesetText = 'meta: { id: own }\nseq: [{ id: first, type: u1 }]';
    const opening = JSON.stringify({ fileName: 'a.png', typesetName: 'own.ksy', typesetText });
    const ui = await visit({ at: '?open', routes: { '/open.json': opening, '/open.bin': fixture('png/text.png') } });
    await ui.row('first', '137').waitFor();
  });

  it('says so when the server has nothing to give', async () => {
    const ui = await visit({ at: '?open' });
    await ui.sees('Could not fetch open.json');
  });

  it('shows what was read of a damaged file, and where it stopped', async () => {
    const ui = await visit();
    await ui.open('cut.png', fixture('png/text.png').subarray(0, 150));
    await ui.sees('stopped at chunks[3].data, offset 0x5A', 'alert');
    await ui.row('width', '96').waitFor();
    expect(await ui.offsetsOf('damage')).to.deep.equal([0x5a]);
    await ui.page.getByRole('alert').getByRole('button').first().click();
    expect(await ui.page.getByRole('treeitem', { selected: true }).getAttribute('class')).to.include('failed');
    const { chunks } = JSON.parse(`${(await ui.download('Export JSON')).bytes}`);
    expect(chunks.map(({ type }) => type)).to.deep.equal(['IHDR', 'PLTE', 'tEXt', 'IDAT']);
  });

  it('keeps text from the file and the typeset as text', async () => {
    const ui = await visit();
    const markup = '<img src=x onerror=alert(1)>';
    await ui.openAs({ [markup]: ['doc', markup, ['string', null, 'utf8']] }, Buffer.from(`${markup}\u202e`));
    await ui.row(markup, `"${markup}\\u202E"`).click();
    expect(await ui.page.locator('.doc').textContent()).to.equal(markup);
    expect(await ui.page.locator('main img').count()).to.equal(0);
  });

  it('follows the system into the dark, and can be switched back', async () => {
    const { page } = await visit({ colorScheme: 'dark' });
    const red = () => page.evaluate(() => parseInt(getComputedStyle(document.body).backgroundColor.slice(4)));
    expect(await red()).to.be.below(64);
    await page.getByRole('button', { name: 'light and dark' }).click();
    expect(await red()).to.be.above(192);
  });

  it('fits a phone', async () => {
    const ui = await visit({ viewport: { width: 380, height: 800 } });
    await ui.open('png/text.png');
    expect((await ui.byte(15, 'characters')).x).to.be.below(376);
    expect(await ui.page.evaluate(() => document.documentElement.scrollWidth)).to.equal(380);
  });
});

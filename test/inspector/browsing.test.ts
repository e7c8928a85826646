import { expect } from 'chai';
import { useInspector } from './page.js';

describe('inspector: browsing', () => {
  const visit = useInspector();

  it("highlights a field's bytes, and tells its type, place and documentation", async () => {
    const ui = await visit();
    await ui.open('png/text.png');
    await ui.row('type', '"IHDR"').click();
    expect(await ui.offsetsOf('selected')).to.deep.equal([12, 13, 14, 15]);
    expect(await ui.details()).to.match(/Type string .* Offset 0x0C 12 Size 4 bytes Four letters/);
  });

  it("selects a byte's field, opening the tree down to it", async () => {
    const ui = await visit();
    await ui.open('png/text.png');
    await ui.clickByte(0x2d);
    expect(await ui.selected()).to.equal('chunks[1].data[1].green');
    expect(await ui.row('green', '70').getAttribute('aria-selected')).to.equal('true');
    await ui.clickByte(0x6b, 'characters');
    expect(await ui.selected()).to.equal('chunks[3].data');
    expect(await ui.offsetsOf('cursor')).to.deep.equal([0x6b]);
  });

  it('colours neighbouring fields apart, and marks undescribed bytes', async () => {
    const ui = await visit();
    await ui.openAs({ a: 'uint16', b: 'uint8', c: ['at', 5, 'uint8'] }, [1, 2, 3, 4, 5, 6, 7]);
    const color = async (offset) => (await ui.byte(offset)).color;
    expect(await color(1))
      .to.equal(await color(0))
      .and.not.equal(await color(2));
    expect(await ui.offsetsOf('gap')).to.deep.equal([3, 4, 6]);
    await ui.page.getByRole('button', { name: '3 bytes undescribed' }).click();
    expect(await ui.details()).to.match(/^Undescribed bytes Offset 0x03 3 Size 2 bytes/);
  });

  it('marks the bytes that only the gaps type keeps', async () => {
    const ui = await visit();
    await ui.openAs({ a: 'uint8', b: ['at', 3, 'uint8'], rest: 'gaps' }, [1, 2, 3, 4]);
    expect(await ui.offsetsOf('gap')).to.deep.equal([1, 2]);
  });

  for (const [order, bits] of [
    ['msb', '11100000'],
    ['lsb', '00000111'],
  ]) {
    it(`selects bits, ${order} first`, async () => {
      const ui = await visit();
      await ui.openAs(['bitOrder', order, { a: 3, b: 5 }], [0]);
      await ui.row('a').click();
      const lit = await ui.page.$$eval('.bits button', (all) => all.map((bit) => +bit.matches('.selected')).join(''));
      expect(lit).to.equal(bits);
      expect(await ui.offsetsOf('partial')).to.deep.equal([0]);
      await ui.clickByte(0);
      expect(await ui.details()).to.match(/^b .* after 3 bits Size 5 bits/);
      await ui.page.locator('.bits button').nth(bits.indexOf('1')).click();
      expect(await ui.selected()).to.equal('a');
    });
  }

  it('highlights the encoded bytes for a field inside a codec', async () => {
    const ui = await visit();
    await ui.openAs({ a: 'uint8', b: ['codec', ['xor', 1], { c: 'uint8', d: 'uint8' }] }, [0, 2, 4]);
    await ui.row('d', '5').click();
    await ui.click('Decoded');
    expect(await ui.offsetsOf('selected')).to.deep.equal([1, 2]);
    expect(await ui.details()).to.include('Offset 0x01 1, in the decoded bytes');
  });

  it('is worked from the keyboard', async () => {
    const ui = await visit();
    await ui.open('png/text.png');
    await ui.page.getByRole('tree').focus();
    await ui.press('ArrowDown', 'ArrowDown', 'ArrowRight', 'ArrowLeft');
    expect(await ui.row('[0]').getAttribute('aria-expanded')).to.equal('false');
    await ui.press('ArrowDown', 'ArrowRight');
    expect(await ui.selected()).to.equal('chunks[1].length');
    await ui.press('ArrowLeft');
    expect(await ui.selected()).to.equal('chunks[1]');
    expect(await ui.page.getByRole('tree').getAttribute('aria-activedescendant')).to.equal(
      await ui.row('[1]').getAttribute('id'),
    );

    await ui.press('ControlOrMeta+g', '3', 'Enter', 'ArrowDown', 'ArrowRight');
    expect(await ui.selected()).to.equal('chunks[0].data.height');
    await ui.find('sunRISE');
    expect(await ui.selected()).to.equal('chunks[2].data.text');
  });

  it('reaches every row of a 50 MB file, and draws only those in view', async () => {
    const ui = await visit();
    const size = 50_000_000;
    await ui.page.evaluate((size) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([new Uint8Array(size)], 'big.bin'));
      dispatchEvent(new DragEvent('drop', { dataTransfer }));
    }, size);
    const addresses = ui.page.locator('.hex .address');
    const third = await addresses.nth(2).textContent();
    await ui.page.locator('.hex').hover();
    await ui.page.mouse.wheel(0, 44);
    await addresses.filter({ hasText: '00000000' }).waitFor({ state: 'detached' });
    expect(await addresses.first().textContent()).to.equal(third);

    await ui.page.$eval('.hex', (view) => (view.scrollTop = view.scrollHeight));
    await ui.byte(size - 1);
    expect(await ui.page.locator('.hex-row').count()).to.be.below(50);
    await ui.press('ControlOrMeta+g');
    await ui.page.keyboard.type('0x1234567\n');
    await ui.byte(0x1234567);
  });

  it('shows the first fields of a file that is slow to read', async () => {
    const ui = await visit();
    await ui.page.evaluate(() => {
      const post = Worker.prototype.postMessage;
      Worker.prototype.postMessage = function (job) {
        if (job.name === 'read' && job.input.data.size) window.resume = post.bind(this, job);
        else post.call(this, job);
      };
    });
    await ui.openAs(['array', 'uint8'], new Uint8Array(30_000));
    await ui.page.getByText('Only the first fields').waitFor();
    await ui.row('[3]').click();
    expect(await ui.page.locator('.failed, .gap, [role=alert]').count()).to.equal(0);
    await ui.page.evaluate(() => window.resume());
    await ui.page.getByText('30,000 fields').waitFor();
    expect(await ui.selected()).to.equal('[3]');
  });

  it('reaches every one of 100,000 items, and shows progress meanwhile', async () => {
    const ui = await visit();
    const shares = await ui.page.evaluateHandle(() => {
      const seen = new Set();
      const options = { subtree: true, childList: true, attributes: true };
      new MutationObserver(() => seen.add(document.querySelector('progress')?.value)).observe(document.body, options);
      return seen;
    });
    const numbers = Uint32Array.from({ length: 100_000 }, (_, i) => i * 3);
    await ui.openAs(['array', 'uint32le'], new Uint8Array(numbers.buffer));
    expect(await shares.evaluate((seen) => [...seen].some((share) => share > 0 && share < 1))).to.be.true;

    await ui.page.getByRole('tree').press('End');
    expect(await ui.row('[99999]', '299997').getAttribute('aria-setsize')).to.equal('100000');
    expect(await ui.page.getByRole('treeitem').count()).to.be.below(50);
    expect(await ui.offsetsOf('selected')).to.deep.equal([399_996, 399_997, 399_998, 399_999]);
  });
});

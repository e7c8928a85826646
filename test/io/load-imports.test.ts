import { expect } from 'chai';
import { mkdirSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { Binary, TypesetError } from '../../src/index.js';
import { serve } from '../support/browser.js';
import { rejection, useFolder } from './support.js';

const importing = (name) => JSON.stringify({ 'jBinary.all': { inner: ['import', name] } });
const FILES = {
  '/top.json': importing('./parts/middle.json'),
  '/parts/middle.json': importing('../word.json'),
  '/word.json': '{ "jBinary.littleEndian": true, "jBinary.all": "uint16" }',
};

describe('Binary.load, with a typeset that imports others', () => {
  const path = useFolder();
  const read = async (place) => (await Binary.load([1, 2], place)).readAll();

  it('finds them beside a path or a file URL', async () => {
    mkdirSync(path('parts'));
    for (const [name, text] of Object.entries(FILES)) writeFileSync(path(name), text);
    for (const place of [path('top.json'), pathToFileURL(path('top.json'))]) {
      expect(await read(place)).to.deep.equal({ inner: { inner: 0x201 } });
    }
  });

  it('finds them beside a URL', async () => {
    const server = await serve({ routes: FILES });
    const value = await read(`${server.url}/top.json`).finally(() => server.close());
    expect(value).to.deep.equal({ inner: { inner: 0x201 } });
  });

  it('finds a shipped format by its name', async () => {
    writeFileSync(path('top.json'), importing('gif'));
    const binary = await Binary.load('test/fixtures/gif/animation.gif', path('top.json'));
    expect(binary.readAll().inner.version).to.equal('89a');
  });

  it('says so when there is no such format', async () => {
    writeFileSync(path('top.json'), importing('giff'));
    const error = await rejection(read(path('top.json')));
    expect(error).to.be.instanceOf(TypesetError);
    expect(error.message).to.contain('"giff"');
  });
});

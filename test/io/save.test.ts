import { expect } from 'chai';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { Writable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { saveData, saveParts, toDataUri } from '../../src/io/save.js';
import { requireTool } from '../support/tools.js';
import { rejection, useFolder } from './support.js';

const NEW = Buffer.from('new');

function* failing() {
  yield NEW;
  throw new Error('no more');
}

describe('saveData', () => {
  const path = useFolder();
  const read = (name) => fs.readFileSync(path(name), 'utf8');

  it('saves the bytes as they were when it was called', async () => {
    const bytes = Buffer.from(NEW);
    const saving = saveData(bytes, pathToFileURL(path('a b')));
    bytes.fill(0);
    await saving;
    expect([read('a b'), fs.readdirSync(path())]).to.deep.equal(['new', ['a b']]);
  });

  it('keeps the mode of the file that it replaces', async () => {
    fs.writeFileSync(path('a'), 'longer than new');
    fs.chmodSync(path('a'), 0o762);
    await saveData(NEW, path('a'));
    expect([read('a'), fs.statSync(path('a')).mode & 0o777]).to.deep.equal(['new', 0o762]);
  });

  it('follows links, even to a file that does not exist yet', async () => {
    fs.mkdirSync(path('folder'));
    fs.symlinkSync('../target', path('folder/second'));
    fs.symlinkSync(path('folder/second'), path('first'));
    await saveData(NEW, path('first'));
    expect([read('target'), fs.lstatSync(path('first')).isSymbolicLink()]).to.deep.equal(['new', true]);
  });

  it('leaves the old file and nothing else after a failure', async () => {
    fs.writeFileSync(path('a'), 'old');
    expect((await rejection(saveParts(failing(), path('a')))).message).to.equal('no more');
    expect([read('a'), fs.readdirSync(path())]).to.deep.equal(['old', ['a']]);
  });

  it('names the path that was asked for in an error', async () => {
    expect((await rejection(saveData(NEW, path('missing/a')))).message).to.include(path('missing/a'));
  });

  it('writes into a named pipe', async function () {
    execFileSync(requireTool(this, 'mkfifo'), [path('pipe')]);
    const [text] = await Promise.all([fs.promises.readFile(path('pipe'), 'utf8'), saveData(NEW, path('pipe'))]);
    expect([text, fs.statSync(path('pipe')).isFIFO()]).to.deep.equal(['new', true]);
  });

  it('writes and ends Node and Web streams', async () => {
    const stream = fs.createWriteStream(path('a'));
    await saveData(NEW, stream);
    expect([read('a'), stream.writableFinished]).to.deep.equal(['new', true]);
    const { readable, writable } = new TransformStream();
    const [text] = await Promise.all([new Response(readable).text(), saveData(NEW, writable)]);
    expect(text).to.equal('new');
  });

  it('rejects when a stream fails or closes early', async () => {
    expect((await rejection(saveData(NEW, fs.createWriteStream(path('missing/a'))))).code).to.equal('ENOENT');
    const closing = new Writable({ write: () => closing.destroy() });
    expect((await rejection(saveData(NEW, closing))).message).to.include('closed early');
    const full = new WritableStream({ write: () => Promise.reject(new Error('full')) });
    expect((await rejection(saveData(NEW, full))).message).to.equal('full');
  });

  it('refuses a file handle, which is no stream', async () => {
    const handle = await fs.promises.open(path('a'), 'w');
    const error = await rejection(saveData(NEW, handle)).finally(() => handle.close());
    expect(error.message).to.include('expected a path or a writable stream');
  });

  it('does not end a stream cleanly when the parts fail', async () => {
    const stream = new Writable({ write: (chunk, encoding, done) => done() });
    await rejection(saveParts(failing(), stream));
    expect([stream.destroyed, stream.writableEnded]).to.deep.equal([true, false]);
  });

  it('makes a data URI', () => {
    expect(toDataUri(Uint8Array.of(1, 2, 255), 'image/gif')).to.equal('data:image/gif;base64,AQL/');
  });
});

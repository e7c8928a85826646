// Uses the package as under Jest's jsdom: in another realm, with Node's Buffer and process, and few other globals.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import vm from 'node:vm';

const parsingContext = vm.createContext({ Buffer, process, URL, AbortController, performance });
const modules = new Map();

function load(name, from = import.meta.url) {
  const path = createRequire(from).resolve(name);
  if (!modules.has(path)) {
    const module = { exports: {} };
    modules.set(path, module);
    const run = vm.compileFunction(readFileSync(path, 'utf8'), ['module', 'exports', 'require'], { parsingContext });
    run(module, module.exports, (next) => load(next, path));
  }
  return modules.get(path).exports;
}

const { Binary, toPlain } = load('bytewright');
const text = 'é'.repeat(200);
for (const encoding of ['utf8', 'windows-1252']) {
  const typeset = { 'jBinary.all': ['string', null, encoding] };
  assert.equal(new Binary(Binary.encode(text, typeset), typeset).readAll(), text);
}
assert.equal(toPlain(new Date(5)).getTime(), 5);
assert.ok(load('bytewright/ksy').fromKsy('meta: { id: a }\nseq: [{ contents: é }]'));
assert.equal(load('bytewright/jbinary')(Buffer.from([1, 2])).read('uint16'), 258);
Promise.all([Binary.loadData('data:,a'), Binary.loadData(new URL(import.meta.url))]).then(() => console.log('used'));

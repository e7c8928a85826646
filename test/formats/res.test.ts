import { expect } from 'chai';
import { requireTool } from '../support/tools.js';
import {
  bytesOf,
  concat,
  decode,
  fixture,
  encode,
  expectRoundTrip,
  itRoundTripsEveryFixture,
  latin1,
  read,
  runTool,
} from './support.js';

const WINDRES = 'x86_64-w64-mingw32-windres';
const find = (res, kind) => res.resources.find((resource) => resource.kind === kind);
const versionStrings = (res) => find(res, 'version').data.children[0].children[0].children;
const scriptOf = (res) => runTool(encode('res', res), 'a.res', WINDRES, '-i', 'a.res', '-O', 'rc');

describe('res', () => {
  itRoundTripsEveryFixture('res');

  for (const name of ['windres.res', 'llvm-rc.res']) {
    it(`reads ${name} as make.rc states it`, () => {
      const res = read('res', name);
      const notes = res.resources.find(({ type }) => type === 'NOTES');
      expect(notes).to.include({ name: 'README', language: 1033, dataSize: 3 });
      expect(latin1(notes.data)).to.equal('odd');
      expect(find(res, 'stringTable')).to.include({ type: 6, name: 2 });
      expect(find(res, 'stringTable').data.slice(0, 4)).to.deep.equal(['', 'Open', 'Größe', '']);
      expect(find(res, 'accelerators').data[0]).to.include({ key: 79, command: 17 });
      expect(find(res, 'accelerators').data[0].flags).to.include({ control: true, shift: false, last: true });
      expect(find(res, 'iconGroup').data.entries.map(({ width }) => width)).to.deep.equal([16, 10, 0]);
    });

    it(`reads the version information of ${name}`, () => {
      const res = read('res', name);
      const { value, children } = find(res, 'version').data;
      expect(value.fileVersion).to.deep.equal({ major: 1, minor: 2, build: 3, revision: 4 });
      expect(value.fileType).to.equal('application');
      expect(versionStrings(res).map(({ key, value }) => `${key}=${value}`)).to.deep.equal([
        'ProductName=Sunrise',
        'Comments=',
        'CompanyName=Hill',
      ]);
      expect(children[1].children[0].value).to.deep.equal([{ language: 1033, codePage: 1200 }]);
    });
  }

  it('keeps last padding that is missing or not zero, and data that is not what its type says', () => {
    const bytes = encode('res', { resources: [{ type: 16, name: 1, language: 0, data: bytesOf('x') }] });
    expect(bytes).to.have.length(32 + 32 + 4);
    expectRoundTrip('res', bytes.subarray(0, -3));
    expectRoundTrip('res', bytes.fill(0xaa, -3));
  });

  it('takes a type whose name is digits for no predefined one', () => {
    const bytes = encode('res', { resources: [{ type: '24', name: 1, language: 0, data: bytesOf('<a/>') }] });
    const [resource] = decode('res', bytes).resources;
    expect(resource)
      .to.deep.include({ type: '24', data: bytesOf('<a/>') })
      .and.not.to.have.property('kind');
  });

  it('keeps version information whose key has no end as bytes', () => {
    const data = Uint8Array.of(8, 0, 0, 0, 0, 0, 65, 0);
    const bytes = encode('res', { resources: [{ type: 10, name: 1, language: 0, data }] });
    bytes[42] = 16;
    expect(decode('res', bytes).resources[0]).to.deep.include({ kind: 'version', data });
    expectRoundTrip('res', bytes);
  });

  it('keeps trailing bytes, and says where a cut file ends', () => {
    expectRoundTrip('res', concat(fixture('res', 'windres.res'), bytesOf('more')));
    expect(() => decode('res', fixture('res', 'windres.res').subarray(0, -8))).to.throw(
      /END_OF_DATA at resources\[\d+\]\.data/,
    );
  });

  it('takes a new resource, another name and a longer string', function () {
    requireTool(this, WINDRES);
    const res = read('res', 'windres.res');
    res.resources.find(({ type }) => type === 'NOTES').name = 'A';
    res.resources.unshift({ type: 10, name: 'GREETING', language: 1033, data: bytesOf('Good morning!') });
    find(res, 'stringTable').data[1] = 'Open a file';
    expect(scriptOf(res))
      .to.match(/"GREETING" RCDATA[^]*?0x646f6f47/)
      .and.include('"A" "NOTES"')
      .and.include('17, "Open a file"');
  });

  it('takes longer, shorter and new version strings', function () {
    requireTool(this, WINDRES);
    const res = read('res', 'llvm-rc.res');
    const strings = versionStrings(res);
    strings[0].value = 'Dawn';
    strings[2].value = 'Hill and dale';
    strings.push({ valueType: 'text', key: 'FileVersion', value: '1.2', children: [] });
    expect(scriptOf(res))
      .to.include('"ProductName", "Dawn"')
      .and.include('"CompanyName", "Hill and dale"')
      .and.include('"FileVersion", "1.2"')
      .and.include('"Translation", 0x409, 1200');
  });

  it('says in words that a header is too small', () => {
    expect(() => decode('res', fixture('res', 'windres.res').fill(8, 36, 37))).to.throw(
      'a header size that leaves room',
    );
  });

  it('marks the last accelerator, and only that', function () {
    requireTool(this, WINDRES);
    const res = read('res', 'windres.res');
    find(res, 'accelerators').data.push({ flags: { virtualKey: true }, key: 67, command: 103 });
    expect(scriptOf(res)).to.match(/79, 17[^]*67, 103/);
    const longer = decode('res', encode('res', res));
    find(longer, 'accelerators').data.reverse();
    const { data } = find(decode('res', encode('res', longer)), 'accelerators');
    expect(data.map(({ flags }) => flags.last)).to.deep.equal([false, true]);
  });

  it("states an icon's new size in its group", () => {
    const res = read('res', 'windres.res');
    const before = find(res, 'iconGroup').data.entries.map(({ size }) => size);
    const icon = find(res, 'icon');
    icon.data = concat(icon.data, new Uint8Array(5));
    const { entries } = find(decode('res', encode('res', res)), 'iconGroup').data;
    expect(entries.map(({ size }) => size)).to.deep.equal([before[0] + 5, ...before.slice(1)]);
  });

  it('keeps a name that is not valid UTF-16', () => {
    const bytes = encode('res', { resources: [{ type: 10, name: 'AB', language: 0, data: [] }] });
    expectRoundTrip('res', bytes.fill(0xd8, 45, 46));
  });
});

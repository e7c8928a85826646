// Specs that describe only part of a format, on files of real tools. Those tools judge the edits.
import { expect } from 'chai';
import { Binary, fromJson, toJson } from '../../src/index.js';
import { fromKsy } from '../../src/ksy/index.js';
import { bytesOf, concat, fixture, hex, runTool, runToolForBytes } from '../formats/support.js';
import { errorOf } from '../kinds/support.js';
import { requireTool } from '../support/tools.js';

const spec = (endian, text) => fromKsy(`meta: { id: partial, endian: ${endian}, encoding: UTF-8 }\n${text}`);
const made = (tool, ...args) => runToolForBytes(new Uint8Array(), 'unused', tool, ...args);

/** The edited file, which has to be the same under `writeAll`, `encode` and through JSON, but for room that is left. */
function edited(typeset, bytes, edit): Uint8Array[] {
  const read = () => new Binary(bytes, typeset).readAll();
  const binary = new Binary(bytes.slice(), typeset);
  const values = [binary.readAll(), read(), fromJson(toJson(read(), 0, { unread: true }))];
  values.forEach(edit);
  binary.writeAll(values[0] as never);
  return [binary.toBytes(), ...values.slice(1).map((value) => Binary.encode(value as never, typeset))];
}

/** Checks that the file comes back, and that `look` sees in each edit what `expected` makes of its view of the original. */
function holds(typeset, bytes, edit, look, expected = (seen) => seen) {
  for (const written of edited(typeset, bytes, () => {})) expect(hex(written)).to.equal(hex(bytes));
  const wanted = expected(look(bytes));
  for (const written of edited(typeset, bytes, edit)) {
    expect(written.length).not.to.equal(bytes.length);
    expect(look(written)).to.equal(wanted);
  }
}

const pixelsOf = (extension) => (bytes) =>
  hex(runToolForBytes(bytes, `a.${extension}`, 'convert', `a.${extension}`, 'rgb:-'));
const samplesOf = (extension) => (bytes) =>
  hex(runToolForBytes(bytes, `a.${extension}`, 'sox', `a.${extension}`, '-t', 'raw', '-'));

describe('Kaitai specs: edits to real files', () => {
  const jpeg = spec(
    'be',
    `
seq: [{ id: start, contents: [0xff, 0xd8] }, { id: segments, type: segment, repeat: until, repeat-until: _.marker == 0xffda }]
types:
  segment:
    seq:
      - { id: marker, type: u2 }
      - { id: length, type: u2 }
      - { id: data, size: length - 2, type: { switch-on: marker, cases: { 0xffe1: app1 } } }
  app1:
    seq: [{ id: name, size: 6 }, { id: tiff, type: tiff, size-eos: true, if: 'name[0] == 0x45' }]
  tiff:
    seq: [{ id: order, contents: [M, M, 0, 42] }, { id: ofs_ifd, type: u4 }]
    instances:
      ifd: { pos: ofs_ifd, type: ifd }
  ifd:
    seq: [{ id: count, type: u2 }, { id: fields, type: field, repeat: expr, repeat-expr: count }]
  field:
    seq: [{ id: tag, type: u2 }, { id: kind, type: u2 }, { id: length, type: u4 }, { id: ofs, type: u4 }]
    instances:
      text: { pos: ofs, size: length, type: str, if: kind == 2 and length > 4 }
`,
  );
  const tagsOf = (bytes) =>
    runTool(bytes, 'a.jpg', 'exiftool', '-s', '-EXIF:all', '--ThumbnailOffset', '-Warning', 'a.jpg') +
    pixelsOf('jpg')(bytes);

  it('keeps the Exif data of a JPEG that gains a segment', function () {
    ['exiftool', 'convert'].forEach((tool) => requireTool(this, tool));
    const addComment = ({ segments }) => segments.splice(1, 0, { marker: 0xfffe, data: bytesOf('hello') });
    holds(jpeg, fixture('jpeg', 'camera.jpg'), addComment, tagsOf);
  });

  it('keeps the rest of the Exif data when one text grows', function () {
    ['exiftool', 'convert'].forEach((tool) => requireTool(this, tool));
    function rename({ segments }) {
      const { fields } = segments.find(({ marker }) => marker === 0xffe1).data.tiff.ifd;
      fields.find(({ tag }) => tag === 0x10f).text = 'Lumen Optical\0';
    }
    holds(jpeg, fixture('jpeg', 'camera.jpg'), rename, tagsOf, (tags) => tags.replace('Lumen', 'Lumen Optical'));
  });

  it('moves the pixels of a TGA behind a longer comment', function () {
    requireTool(this, 'convert');
    const tga = spec(
      'le',
      `
seq: [{ id: len_id, type: u1 }, { id: header, size: 17 }, { id: image_id, size: len_id }]
instances:
  footer: { pos: _io.size - 26, size: 26 }
`,
    );
    for (const image of ['gradient:red-blue', 'xc:black']) {
      const bytes = made('convert', '-size', '8x8', image, '-type', 'TrueColor', '-depth', '8', 'tga:-');
      holds(tga, bytes, (value) => (value.image_id = bytesOf('a longer comment')), pixelsOf('tga'));
    }
  });

  it('moves the samples of an AU behind a longer comment', function () {
    requireTool(this, 'sox');
    const au = spec(
      'be',
      `
seq: [{ id: magic, contents: .snd }, { id: ofs_data, type: u4 }, { id: header, type: header, size: ofs_data - 8 }]
types:
  header:
    seq: [{ id: format, size: 16 }, { id: comment, type: strz, size-eos: true }]
`,
    );
    const bytes = made('sox', '-n', '-r', '8000', '-b', '16', '-t', 'au', '-', 'synth', '0.01', 'sine', '440');
    holds(
      au,
      bytes,
      ({ header }) => (header.comment = 'a comment that is longer than the one of sox'),
      samplesOf('au'),
    );
  });

  it('keeps the chunks of a WAV that gains one', function () {
    requireTool(this, 'sox');
    const wav = spec(
      'le',
      `
seq: [{ id: magic, contents: RIFF }, { id: len_body, type: u4 }, { id: body, type: body, size: len_body }]
types:
  body:
    seq: [{ id: form, contents: WAVE }, { id: chunks, type: chunk, repeat: eos }]
  chunk:
    seq:
      - { id: id, type: str, size: 4 }
      - { id: len_slot, type: u4 }
      - { id: slot, type: slot, size: len_slot }
      - { id: pad, size: len_slot % 2 }
    instances:
      format_tag: { io: slot._io, pos: 0, type: u2, if: id == "fmt " }
  slot: {}
`,
    );
    const addJunk = ({ body }) => body.chunks.unshift({ id: 'JUNK', len_slot: 4, slot: {}, pad: [] });
    holds(wav, fixture('wav', 'extensible.wav'), addJunk, samplesOf('wav'));
  });

  it('moves the pixels of a BMP behind a longer header', function () {
    requireTool(this, 'convert');
    const bmp = spec(
      'le',
      `
seq: [{ id: file_header, size: 10 }, { id: ofs_bitmap, type: u4 }, { id: info, size: ofs_bitmap - 14 }]
instances:
  bitmap: { pos: ofs_bitmap, size-eos: true, type: bitmap }
types:
  bitmap: {}
`,
    );
    function grow(value) {
      value.info = concat(value.info, new Uint8Array(4));
      value.file_header = value.file_header.map((byte, i) => (i === 2 ? byte + 4 : byte));
    }
    holds(bmp, fixture('bmp', 'rgb.bmp'), grow, pixelsOf('bmp'));
  });

  it('moves a table of a font, though another cannot be read', function () {
    requireTool(this, 'ttx');
    const ttf = spec(
      'be',
      `
seq:
  - { id: version, type: u4 }
  - { id: count, type: u2 }
  - { id: search, size: 6 }
  - { id: tables, type: entry, repeat: expr, repeat-expr: count }
types:
  entry:
    seq: [{ id: tag, type: str, size: 4 }, { id: sum, type: u4 }, { id: ofs, type: u4 }, { id: length, type: u4 }]
    instances:
      body: { pos: ofs, size: length, type: { switch-on: tag, cases: { '"maxp"': counts, '"post"': wrong } } }
  counts:
    seq: [{ id: version, type: u4 }, { id: glyphs, type: u2 }]
  wrong:
    seq: [{ id: version, contents: [9, 9] }]
`,
    );
    function padNames({ tables }) {
      const table = tables.find(({ tag }) => tag === 'name');
      table.body = concat(table.body, new Uint8Array(8));
    }
    holds(ttf, fixture('ttf', 'peak.ttf'), padNames, (bytes) =>
      runTool(bytes, 'a.ttf', 'ttx', '-q', '-o', '-', 'a.ttf'),
    );
  });

  it('changes a field of an SQLite database, and refuses to shift its pages', function () {
    requireTool(this, 'python3');
    const sqlite = spec(
      'be',
      `
seq:
  - { id: header, size: 60 }
  - { id: user_version, type: u4 }
  - { id: rest, size: 39 }
  - { id: count, type: u2 }
  - { id: more, size: 3 }
  - { id: cells, type: cell_ref, repeat: expr, repeat-expr: count }
types:
  cell_ref:
    seq: [{ id: ofs, type: u2 }]
    instances:
      cell: { pos: ofs, type: cell }
  cell:
    seq: [{ id: length, type: u1 }, { id: row, type: u1 }, { id: payload, size: length }]
`,
    );
    const python = (bytes, script) =>
      runToolForBytes(bytes, 'a.db', 'python3', '-c', `import sqlite3, sys\ndb = sqlite3.connect('a.db')\n${script}`);
    const create = `db.executescript("create table t(v); insert into t values ('kept')")`;
    const bytes = python(new Uint8Array(), `${create}\nsys.stdout.buffer.write(open('a.db', 'rb').read())`);
    const query = `for q in ['pragma integrity_check', 'pragma user_version', 'select v from t']: print(*db.execute(q).fetchone())`;
    for (const written of edited(sqlite, bytes, () => {})) expect(hex(written)).to.equal(hex(bytes));
    for (const written of edited(sqlite, bytes, (value) => (value.user_version = 7)))
      expect(Buffer.from(python(written, query)).toString()).to.equal('ok\n7\nkept\n');
    const grow = ({ cells: [{ cell }] }) => (cell.payload = concat(cell.payload, bytesOf(' ')));
    expect(errorOf(() => edited(sqlite, bytes, grow))).to.include({ code: 'INVALID_VALUE' });
  });
});

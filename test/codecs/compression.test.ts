import { expect } from 'chai';
import fc from 'fast-check';
import zlib from 'node:zlib';
import { codecs } from '../../src/codecs/index.js';
import { BinaryError } from '../../src/errors.js';

const REFERENCES = {
  deflate: [zlib.deflateRawSync, zlib.inflateRawSync],
  zlib: [zlib.deflateSync, zlib.inflateSync],
  gzip: [zlib.gzipSync, zlib.gunzipSync],
};

const words = fc.sample(fc.uint8Array({ maxLength: 40 }), { seed: 1, numRuns: 300 });
const content = (count) => Buffer.concat(fc.sample(fc.constantFrom(...words), { seed: count, numRuns: count }));
const CONTENTS = [Buffer.alloc(0), Buffer.from('a'), Buffer.alloc(70_000), content(30), content(20_000)];
const SETTINGS = [{ level: 0 }, { level: 1 }, { level: 9 }, { strategy: zlib.constants.Z_FIXED }, { memLevel: 1 }];

const decode = (name, bytes, maxBytes = Infinity) => codecs.get(name).decode(bytes, [], maxBytes);

for (const [name, [compress, decompress]] of Object.entries(REFERENCES)) {
  describe(`the ${name} codec`, () => {
    it('reads what zlib writes, and stops at its end', () => {
      for (const original of CONTENTS) {
        for (const settings of SETTINGS) {
          const stream = compress(original, settings);
          const { bytes, consumed } = decode(name, Buffer.concat([stream, stream]));
          expect([original.equals(bytes), consumed]).to.deep.equal([true, stream.length]);
        }
      }
    });

    it('writes what zlib reads', () => {
      for (const original of CONTENTS) {
        for (const args of [[], [0], [9]]) {
          expect(decompress(codecs.get(name).encode(original, args)).equals(original)).to.equal(true);
        }
      }
      expect(() => codecs.get(name).encode(CONTENTS[1], [10])).to.throw('a compression level from 0 to 9, found 10');
    });

    it('gives END_OF_DATA wherever the stream is cut', () => {
      for (const settings of SETTINGS) {
        const stream = compress(content(60), settings);
        for (let size = 0; size < stream.length; size++) {
          expect(() => decode(name, stream.subarray(0, size))).to.throw('END_OF_DATA');
        }
      }
    });

    it('stops at the limit', () => {
      const stream = compress(Buffer.alloc(100_000));
      expect(decode(name, stream, 100_000).bytes.length).to.equal(100_000);
      expect(() => decode(name, stream, 99_999)).to.throw(/LIMIT.*limits.decodedBytes/);
      expect(() => decode(name, stream.subarray(0, 50), 1000), 'before the cut is reached').to.throw('LIMIT');
    });

    it('finds the end of content that exactly fills its buffer or its limit', () => {
      for (const size of [0, 1, 4095, 4096, 4097, 12_288]) {
        const stream = compress(Buffer.alloc(size, 7));
        for (const limit of [size, size + 0.5, Infinity]) {
          expect(decode(name, stream, limit)).to.deep.equal({
            bytes: new Uint8Array(size).fill(7),
            consumed: stream.length,
          });
        }
        expect(() => decode(name, stream, size - 2)).to.throw('LIMIT');
      }
    });

    it('agrees with zlib on every flipped bit', () => {
      const text = Buffer.from(Array.from({ length: 70 }, (_, i) => i * i).join(' '));
      for (const stream of [compress(text), compress(text.subarray(0, 30), { level: 0 }), compress('abcabcabcabc')]) {
        for (let bit = 0; bit < stream.length * 8; bit++) {
          const damaged = Buffer.from(stream);
          damaged[bit >> 3] ^= 1 << (bit & 7);
          let ours, theirs;
          try {
            ours = Buffer.from(decode(name, damaged).bytes).toString('hex');
          } catch (error) {
            expect(error).to.be.instanceOf(BinaryError);
          }
          try {
            theirs = decompress(damaged).toString('hex');
          } catch {
            theirs = undefined;
          }
          expect(ours, `bit ${bit}`).to.equal(theirs);
        }
      }
    });
  });
}

describe('compression headers', () => {
  it('skips the optional fields of gzip, and verifies its header checksum', () => {
    const header = Buffer.from('1f8b081e000000000003' + '0200aabb' + '6e00' + '6300', 'hex');
    const sum = zlib.gzipSync(header).subarray(-8, -6);
    const member = Buffer.concat([header, sum, zlib.gzipSync('hi').subarray(10)]);
    expect(zlib.gunzipSync(member).toString()).to.equal('hi');
    expect(decode('gzip', member)).to.deep.equal({ bytes: Uint8Array.of(0x68, 0x69), consumed: member.length });
    member[14]++;
    expect(() => decode('gzip', member)).to.throw('in its first 20 bytes: header crc mismatch');
  });

  it('does not take one format for the other', () => {
    expect(() => decode('zlib', zlib.gzipSync('hi'))).to.throw(/INVALID_DATA.*expected zlib data/);
    expect(() => decode('gzip', zlib.deflateSync('hi'))).to.throw(/INVALID_DATA.*expected gzip data/);
  });

  it('writes gzip with no name or time', () => {
    expect([...codecs.get('gzip').encode(CONTENTS[1], []).subarray(3, 8)]).to.deep.equal([0, 0, 0, 0, 0]);
  });

  it('refuses a zlib stream that needs a dictionary', () => {
    expect(() => decode('zlib', zlib.deflateSync('hi', { dictionary: Buffer.from('hi') }))).to.throw('dictionary');
  });
});

describe('compression without the zlib of Node', () => {
  function outcomes(name, streams) {
    return streams.map((stream) => {
      try {
        const { bytes, consumed } = decode(name, stream, 5000);
        return [Buffer.from(bytes).toString('hex'), bytes.buffer.byteLength, consumed];
      } catch (error) {
        return error.message;
      }
    });
  }

  for (const [name, [compress]] of Object.entries(REFERENCES)) {
    it(`gives the same content and the same errors for ${name}`, () => {
      const stream = compress(content(12));
      const flipped = Array.from(stream, (_, at) => stream.map((byte, i) => (i === at ? byte ^ 0x11 : byte)));
      const streams = [...CONTENTS.map((original) => compress(original)), stream.subarray(0, -1), ...flipped];
      const withNode = outcomes(name, streams);
      const { getBuiltinModule } = process;
      process.getBuiltinModule = undefined;
      try {
        expect(outcomes(name, streams)).to.deep.equal(withNode);
      } finally {
        process.getBuiltinModule = getBuiltinModule;
      }
    });
  }
});

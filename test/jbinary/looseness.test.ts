import { expect } from 'chai';
import dropIn from '../../src/jbinary/index.js';
import { BYTES, same, thrown } from './support.js';

const MEMORIES = {
  'a Buffer': (bytes) => Buffer.from(bytes),
  'an ArrayBuffer': (bytes) => Uint8Array.from(Buffer.from(bytes)).buffer,
};

for (const [name, memory] of Object.entries(MEMORIES)) {
  describe(`drop-in: sizes that are not whole, in ${name}`, () => {
    same('an archive ends at its blank header, and can be edited and written', (jBinary) => {
      const binary = new jBinary(memory('a\x002hi\0\0\0b\x001!' + '\0'.repeat(20)), {
        'jBinary.all': ['array', { name: ['string0', 2], size: 'Digit', body: ['binary', 'size'], pad: 'Padding' }],
        Digit: jBinary.Template({
          baseType: ['string0', 1],
          read() {
            return parseInt(this.baseRead(), 8);
          },
          write(size) {
            this.baseWrite(isNaN(size) ? '' : size.toString(8));
          },
        }),
        Padding: [
          'skip',
          function () {
            return (8 - (this.binary.tell() % 8)) % 8;
          },
        ],
      });
      const files = binary.readAll();
      for (const file of files) file.name = file.name.toUpperCase();
      binary.writeAll(files);
      return [files.map(({ size }) => size), binary.read('string', 0)];
    });

    for (const size of [NaN, 1.5]) {
      for (const kind of ['blob', 'string', 'string0', 'skip']) {
        same(`${kind} of ${size}`, (jBinary) => {
          const binary = new jBinary(memory(BYTES));
          binary.seek(1);
          return [binary.read([kind, size]), binary.tell()];
        });
      }

      same(`a number after a skip of ${size}`, (jBinary) => {
        const binary = new jBinary(memory(BYTES));
        binary.skip(size);
        return name === 'a Buffer' ? thrown(() => binary.read('uint16')) : [binary.read('uint16'), binary.tell()];
      });

      same(`a count of ${size}`, (jBinary) => thrown(() => new jBinary(memory(BYTES)).read(['array', 'uint16', size])));
    }

    it('ends an array that jBinary would start over for ever', () => {
      const items = new dropIn(memory(BYTES)).read(['array', { gap: ['skip', NaN], bits: 8 }]);
      expect(items).to.deep.equal([{ bits: 1 }]);
    });

    it('does not write bytes at NaN', () => {
      const binary = new dropIn(memory(BYTES));
      binary.seek(NaN);
      expect(() => binary.write('blob', [9])).to.throw(RangeError, 'whole number');
    });
  });
}

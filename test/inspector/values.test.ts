import fc from 'fast-check';
import { isSameValue, meaningsOf } from '../../src/editing/typed-values.js';
import { editableText, givenBy } from '../../src/inspector/model/values.js';

describe('inspector: typed values', () => {
  it('reads any value back from the one line that is offered for editing', () => {
    const texts = [fc.string({ unit: 'binary' }), fc.string({ unit: fc.constantFrom('"', '\\', 'n', '\n', '\ud800') })];
    const values = fc.oneof(...texts, fc.double(), fc.bigInt(), fc.boolean(), fc.uint8Array());
    const property = fc.property(values, (current) => {
      const text = editableText(current);
      return !/[\r\n]/.test(text) && isSameValue(meaningsOf(givenBy(text, current), { current })[0], current);
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });
});

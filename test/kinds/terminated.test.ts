import { both, bytes, readFails, writeFails } from './support.js';

describe('terminated, with exceptions', () => {
  const type = (options) => ({ a: ['terminated', 'blob', { by: 255, unless: [0, 1], ...options }], rest: 'blob' });

  it('passes over a terminator that one of them follows', () => {
    both(type({}), '07 ff00 ff01 ff 02', { a: bytes('07ff00ff01'), rest: bytes('02') });
    both(type({ consume: false }), 'ff00 ff02', { a: bytes('ff00'), rest: bytes('ff02') });
    both(type({ include: true }), 'ff00ff 02', { a: bytes('ff00ff'), rest: bytes('02') });
  });

  it('takes a terminator that nothing follows', () => {
    both(type({}), 'ff00 ff', { a: bytes('ff00'), rest: bytes('') });
    both(type({ consume: false, required: false }), 'ff00', { a: bytes('ff00'), rest: bytes('') });
    readFails(type({}), 'ff00', { code: 'END_OF_DATA', path: 'a' });
  });

  it('refuses content that would end earlier or later', () => {
    writeFails(type({}), { a: bytes('ff02'), rest: bytes('') }, { path: 'a', message: /terminator at byte 0/ });
    writeFails(type({}), { a: bytes('07'), rest: bytes('00') }, { path: 'a', message: /bytes after it/ });
  });
});

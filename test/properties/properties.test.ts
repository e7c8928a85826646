import { edits } from './edits.js';
import { expect } from 'chai';
import fc from 'fast-check';
import { tally } from '../../src/generate/index.js';
import { shippedFormats } from './formats.js';
import { modes } from './modes.js';
import { roundTrips } from './round-trips.js';
import type { Property } from './support.js';
import { untrusted } from './untrusted.js';

/** Fixed, so that a failure here comes from a change to the code. `npm run fuzz` tries other seeds. */
const SEED = 1;

const holds = ({ inputs, check, runs }: Property) =>
  fc.assert(fc.property(inputs, check), { seed: SEED, numRuns: runs });

describe('properties', () => {
  for (const property of [...roundTrips, ...edits, ...shippedFormats, ...untrusted])
    it(property.name, () => holds(property));

  for (const property of modes) {
    it(property.name, () => {
      const before = tally.reads + tally.writes;
      holds(property);
      expect(tally.reads + tally.writes - before, 'uses of generated code').to.be.above(property.runs / 2);
    });
  }
});

// BYTEWRIGHT_COMPILE sets the default of the `compile` option, so the same tests judge both ways of running a typeset.
import { tally } from '../../src/generate/tally.js';
import { defaults } from '../../src/typeset/options.js';

const mode = process.env.BYTEWRIGHT_COMPILE;

if (mode === 'never' || mode === 'always') defaults.compile = mode;
else if (mode) throw new Error(`BYTEWRIGHT_COMPILE is "${mode}", but it can only be "never" or "always"`);

/** The interpreter makes up for a mistake in generated code, so no other test would notice one. */
export const mochaHooks = {
  afterEach() {
    const { defect } = tally;
    tally.defect = undefined;
    if (defect) throw defect;
  },
};

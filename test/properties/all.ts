import { edits } from './edits.js';
import { shippedFormats } from './formats.js';
import { modes } from './modes.js';
import { roundTrips } from './round-trips.js';
import { untrusted } from './untrusted.js';

export const properties = [...roundTrips, ...edits, ...modes, ...shippedFormats, ...untrusted];

import { expressions } from './expressions.js';
import { fields } from './fields.js';
import { looseness } from './looseness.js';
import { structure } from './structure.js';

export const groups = Object.entries({ fields, structure, expressions, looseness });

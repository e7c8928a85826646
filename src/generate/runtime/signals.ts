import { Interruption } from '../../errors.js';

/** Thrown to give up. Nothing has changed then, and the interpreter does the work over and says what is wrong. */
export const STOP = new Interruption();

/** Thrown to give up for code that can call the interpreter from any function. */
export const WANTS_SCOPES = new Interruption();

/** What a generated function returns for data or a value that does not fit. */
export const MISFIT = Symbol('misfit');

/** Stands for a field that is still to come, or that only the interpreter can work out. */
export const LATER = Symbol('later');

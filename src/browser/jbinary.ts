// dist/bytewright.jbinary.min.js: the global `jBinary`. Like jBinary's own script, it is also a module for RequireJS.
import jBinary from '../jbinary/index.js';

declare const define: (((factory: () => unknown) => void) & { amd?: object }) | undefined;

Object.assign(globalThis, { jBinary });
if (typeof define === 'function' && define.amd) define(() => jBinary);

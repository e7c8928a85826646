export { detect } from './detect.js';
export * from './shipped.js';
export { typesets as default } from './shipped.js';

// An ESLint rule: a part of src imports from its own layer and from those below it, never from above.
import { dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const LAYERS = [
  ['cli', 'inspector', 'browser'],
  ['editing', 'compile', 'runtime'],
  ['ksy', 'jbinary', 'formats', 'declarations'],
  ['index', 'binary', 'io', 'file', 'stream', 'inspect', 'types'],
  ['kinds', 'generate'],
  ['typeset'],
  ['expression', 'codecs'],
  ['view', 'errors'],
];

const SOURCE = fileURLToPath(new URL('../src', import.meta.url));

/** The folder or file directly under src that a path is in, or `..` if it is outside. */
const partOf = (path) =>
  relative(SOURCE, path)
    .split(sep)[0]
    .replace(/\.[jt]sx?$/, '');
const depthOf = (part) => LAYERS.findIndex((layer) => layer.includes(part));

export const layers = {
  meta: {
    type: 'problem',
    messages: {
      upwards: '{{part}} may not import from {{target}}, which is in a layer above it.',
      unplaced: '{{part}} has no layer. Add it to scripts/layers.js.',
    },
  },
  create(context) {
    const part = partOf(context.filename);
    if (depthOf(part) < 0)
      return { Program: (node) => context.report({ node, messageId: 'unplaced', data: { part } }) };

    function check({ source, importKind, exportKind }) {
      // Types leave no import in the built code.
      if (importKind === 'type' || exportKind === 'type' || !String(source?.value).startsWith('.')) return;
      const target = partOf(resolve(dirname(context.filename), source.value));
      const depth = depthOf(target);
      if (depth >= 0 && depth < depthOf(part))
        context.report({ node: source, messageId: 'upwards', data: { part, target } });
    }
    return { 'ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration': check };
  },
};

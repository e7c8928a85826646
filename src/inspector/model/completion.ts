// What may be typed at a place in a typeset: the name of a type, or of a field in an expression.
import { findNodeAtOffset, parseTree, type Node } from 'jsonc-parser';
import schema from '../../../typesets/typeset.schema.json' with { type: 'json' };
import { functions } from '../../expression/functions.js';
import { FORMAT_NAMES, languageOf } from './typesets.js';

export interface Completion {
  label: string;
  /** What it is. */
  detail: string;
  /** Higher goes first. */
  boost?: number;
}

const list = (labels: Iterable<string>, detail: string, boost = 0): Completion[] =>
  Array.from(new Set(labels), (label) => ({ label, detail, boost }));

interface Rule {
  if: { items: [{ enum: string[] }] };
  then: { items: unknown[]; additionalItems?: unknown };
}

/** What the schema calls each argument of each kind, such as `type` or `amount`. The last stands for any more. */
const FORMS = new Map(
  rulesIn(schema.definitions.type).flatMap((rule) => {
    const { items, additionalItems } = rule.then;
    const roles = [...items, additionalItems].map((item) => /definitions\/(\w+)/.exec(JSON.stringify(item ?? ''))?.[1]);
    return rule.if.items[0].enum.map((kind) => [kind, roles] as const);
  }),
);

function rulesIn(part: unknown): Rule[] {
  if (typeof part !== 'object' || part === null) return [];
  return (part as Rule).if?.items?.[0]?.enum ? [part as Rule] : Object.values(part).flatMap(rulesIn);
}

const SETTINGS = Object.keys(schema.properties).filter((name) => name.startsWith('jBinary.'));
const SPECIAL_NAMES = ['_index', '_previous', '_this', '_parent', '_root', '_io'];

const keysOf = (object?: Node): string[] =>
  object?.type === 'object' ? object.children!.map((property) => property.children![0].value) : [];

/** What a node stands for: `type`, `types`, `expression` or another of the schema's words. */
function roleOf(node: Node): string | undefined {
  const { parent } = node;
  if (!parent) return 'types';
  if (parent.type === 'property') {
    const [key] = parent.children!;
    if (key === node) return parent.parent!.parent ? undefined : 'setting';
    const isType = roleOf(parent.parent!) === 'types' || roleOf(parent.parent!) === 'type';
    return isType && (key.value === 'jBinary.all' || !/^(jBinary\.|\$)/.test(key.value)) ? 'type' : undefined;
  }
  if (roleOf(parent) !== 'type') return undefined;
  const index = parent.children!.indexOf(node);
  const kind = parent.children![0].value;
  if (kind === 'checksum' && index > 2) return 'expression';
  if (kind === 'define' && index > 0) return index === 2 ? 'type' : undefined;
  const roles = FORMS.get(kind);
  return index === 0 ? 'type' : roles ? roles[Math.min(index, roles.length - 1)] : 'argument';
}

function* around(node: Node): Generator<Node> {
  for (let outer = node.parent; outer; outer = outer.parent) yield outer;
}

const isStruct = (node: Node): boolean =>
  node.type === 'object' &&
  node.parent !== undefined &&
  node.parent.children![0].value !== 'switch' &&
  /^types?$/.test(roleOf(node) ?? '');

const fieldsIn = (node: Node): string[] => [
  ...(isStruct(node) ? keysOf(node) : []),
  ...(node.children ?? []).flatMap(fieldsIn),
];

function inJson(text: string, at: number, isMember: boolean): Completion[] {
  // A string that has just been opened is closed, so that the rest of its line does not become part of it.
  const isOpen =
    (text
      .slice(at)
      .split('\n', 1)[0]
      .match(/(?<!\\)"/g)?.length ?? 0) %
      2 ===
    0;
  const root = parseTree(isOpen ? `${text.slice(0, at)}"${text.slice(at)}` : text, [], { allowTrailingComma: true });
  const node = root && findNodeAtOffset(root, at);
  if (!root || node?.type !== 'string' || node.offset === at) return [];
  const outer = [...around(node)];
  const parameters = outer
    .filter(({ type, children }) => type === 'array' && children![0].value === 'define')
    .flatMap(({ children }) => children![1]?.children?.map(({ value }) => `${value}`) ?? []);
  const isTypeName = (name: string) => /^\p{Lu}/u.test(name);

  const types = [
    ...list(parameters.filter(isTypeName), 'parameter', 2),
    ...list(
      keysOf(root).filter((name) => !/^(jBinary\.|[$/#])/.test(name)),
      'type',
      1,
    ),
    ...list([...FORMS.keys()], 'built in'),
  ];
  const near = outer.filter(isStruct).flatMap(keysOf);
  const fields = [
    ...list(near, 'field', 2),
    ...list(
      fieldsIn(root).filter((name) => !near.includes(name)),
      'field of another type',
      -1,
    ),
  ];
  const names = isMember
    ? [...fields, ...list(['length'], 'property')]
    : [
        ...fields,
        ...list(
          parameters.filter((name) => !isTypeName(name)),
          'parameter',
          2,
        ),
        ...list([...functions.keys(), 'sizeof', 'offsetof'], 'function', -2),
        ...list(SPECIAL_NAMES, 'special', -2),
      ];
  const byRole: Record<string, Completion[]> = {
    type: types,
    expression: names,
    amount: names,
    argument: [...names, ...types],
    source: list(FORMAT_NAMES, 'format'),
    setting: list(isMember ? SETTINGS.map((name) => name.split('.')[1]) : SETTINGS, 'setting'),
  };
  return byRole[roleOf(node) ?? ''] ?? [];
}

const KAITAI_TYPES = [
  'u1',
  's1',
  'str',
  'strz',
  ...['u2', 'u4', 'u8', 's2', 's4', 's8', 'f4', 'f8'].flatMap((type) => [type, `${type}le`, `${type}be`]),
];

function inKsy(text: string, line: string): Completion[] {
  const found = (pattern: RegExp) => Array.from(text.matchAll(pattern), ([, name]) => name);
  if (/\btype:\s*\w*$/.test(line))
    return [
      ...list(found(/^ +(\w+):\s*\n +(?:seq|instances|params|doc|meta):/gm), 'type', 1),
      ...list(KAITAI_TYPES, 'built in'),
    ];
  return /\b(size|if|pos|value|repeat-expr|repeat-until|switch-on):/.test(line)
    ? list(found(/- id:\s*(\w+)/g), 'field')
    : [];
}

/** The options for the word that ends at `at`, and where that word starts. */
export function completionsAt(text: string, at: number): { from: number; options: Completion[] } | undefined {
  const line = text.slice(text.lastIndexOf('\n', at - 1) + 1, at);
  const from = at - /\w*$/.exec(line)![0].length;
  const options = languageOf(text) === 'json' ? inJson(text, at, text[from - 1] === '.') : inKsy(text, line);
  return options.length > 0 ? { from, options } : undefined;
}

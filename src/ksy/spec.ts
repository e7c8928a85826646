import { describe } from '../errors.js';
import { parseInteger, type YamlNode } from './yaml.js';

/** An entry of `params`, `seq` or `instances`. */
export interface Member {
  id: string;
  role: 'parameter' | 'field' | 'instance';
  node: YamlNode;
  owner: UserType;
  /** Its place among its owner's members. */
  index: number;
}

export interface Enum {
  name: string;
  owner: UserType;
  values: Map<string, bigint>;
}

const words = (text: string): string[] => text.split(' ');
const DOC_KEYS = words('doc doc-ref');
const TYPE_KEYS = [...DOC_KEYS, ...words('meta to-string params seq instances types enums')];
const META_KEYS = words(
  'id title application file-extension xref tags license imports encoding endian bit-endian ' +
    'ks-version ks-debug ks-opaque-types ks-zero-copy-substream',
);
const PARAMETER_KEYS = [...DOC_KEYS, ...words('id type enum')];
const VALUE_KEYS = [...DOC_KEYS, ...words('value enum if')];
const READ_KEYS = [
  ...DOC_KEYS,
  ...words('type enum if contents valid process encoding parent repeat repeat-expr repeat-until'),
  ...words('size size-eos terminator include consume eos-error pad-right'),
];

/** Names end up in expressions and as keys, so only Kaitai's own form of them gets through. */
function identifier(name: string, node: YamlNode): string {
  if (/^[a-z][a-z\d_]*$/.test(name)) return name;
  return node.fail(`${describe(name)} is no id: use lower-case letters, digits and "_", and start with a letter`);
}

/** A whole spec, or one of the `types` in it. */
export class UserType {
  /** The spec that this type is in. */
  readonly top: UserType;
  readonly members = new Map<string, Member>();
  readonly byRole: Record<Member['role'], Member[]> = { parameter: [], field: [], instance: [] };
  readonly types = new Map<string, UserType>();
  readonly enums = new Map<string, Enum>();
  /** The types that can be this one's `_parent`. */
  readonly parents = new Set<UserType>();

  constructor(
    readonly name: string,
    readonly node: YamlNode,
    readonly outer?: UserType,
  ) {
    this.top = outer?.top ?? this;
    node.allowOnly(TYPE_KEYS).get('meta')?.allowOnly(META_KEYS);
    for (const [index, item] of node.get('params')?.items().entries() ?? []) {
      this.add(item.get('id') ? idOf(item) : `_unnamed_param${index}`, 'parameter', item.allowOnly(PARAMETER_KEYS));
    }
    for (const [index, item] of node.get('seq')?.items().entries() ?? []) {
      this.add(item.get('id') ? idOf(item) : `_unnamed${index}`, 'field', item.allowOnly(['id', ...READ_KEYS]));
    }
    for (const [id, item] of this.section('instances')) {
      this.add(id, 'instance', item.allowOnly(item.get('value') ? VALUE_KEYS : ['id', 'pos', 'io', ...READ_KEYS]));
    }
    for (const [id, item] of this.section('enums')) this.enums.set(id, { name: id, owner: this, values: labels(item) });
    for (const [id, item] of this.section('types')) this.types.set(id, new UserType(id, item, this));
  }

  private section(key: string): [string, YamlNode][] {
    return [...(this.node.get(key)?.entries() ?? [])].map(([id, item]) => [identifier(id, item), item]);
  }

  private add(id: string, role: Member['role'], node: YamlNode): void {
    if (this.members.has(id)) node.fail(`the id "${id}" is used twice`);
    const member = { id, role, node, owner: this, index: this.members.size };
    this.members.set(id, member);
    this.byRole[role].push(member);
  }

  /** This type, then those that it is written inside. */
  outwards(): UserType[] {
    return [this, ...(this.outer?.outwards() ?? [])];
  }

  /** This type, then all that are written inside it. */
  inwards(): UserType[] {
    return [this, ...[...this.types.values()].flatMap((type) => type.inwards())];
  }

  ownSetting(key: string): YamlNode | undefined {
    return this.node.get('meta')?.get(key);
  }

  /** An entry of `meta`, which types inherit from those around them. */
  setting(key: string): YamlNode | undefined {
    return this.ownSetting(key) ?? this.outer?.setting(key);
  }
}

export function idOf(node: YamlNode): string {
  const id = node.require('id');
  return identifier(id.text(), id);
}

function labels(node: YamlNode): Map<string, bigint> {
  const values = new Map<string, bigint>();
  const seen = new Set<bigint>();
  for (const [key, item] of node.entries()) {
    const value = parseInteger(key) ?? item.fail(`expected an integer as the key, found ${describe(key)}`);
    const label = item.isMap ? idOf(item.allowOnly(['id', ...DOC_KEYS])) : identifier(item.text(), item);
    if (values.has(label)) item.fail(`the label "${label}" is used twice`);
    if (seen.has(value)) item.fail(`${value} has two labels`);
    values.set(label, value);
    seen.add(value);
  }
  return values;
}

/** The first paragraph of a node's `doc`, on one line. */
export function docOf(node: YamlNode): string | undefined {
  const doc = node.get('doc')?.content;
  return typeof doc === 'string' ? doc.trim().split('\n\n')[0].replace(/\s+/g, ' ') : undefined;
}

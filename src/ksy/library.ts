import { describe, suggest } from '../errors.js';
import { Findings } from './findings.js';
import { type Enum, idOf, UserType } from './spec.js';
import { parseYaml, type YamlNode } from './yaml.js';

export type ReadImport = (path: string) => string | undefined;

const MAX_SPECS = 1000;

/** The first spec with all that it imports, and the rules for finding a name among them. */
export class Library {
  readonly first: UserType;
  readonly findings = new Findings();
  /** By id. It grows while opaque types are found. */
  readonly specs = new Map<string, UserType>();
  private readonly byPath = new Map<string, UserType | undefined>();
  private readonly rootUsers = new Set<UserType>();
  private isRootOfOthersUsed = false;
  private readonly unread: { path: string; node: YamlNode }[] = [];

  constructor(
    text: string,
    private readonly readImport?: ReadImport,
    /** Whether malformed text is read, and not refused. */
    readonly isLenient = false,
  ) {
    this.first = this.add(text);
    this.byPath.set(this.first.name, this.first);
    this.readImports();
  }

  private add(text: string, path?: string): UserType {
    const node = parseYaml(text, path);
    const meta = node.require('meta');
    const id = idOf(meta);
    // The first spec's path is unknown, so its id is all that shows when an import leads back to it.
    const known = this.specs.get(id);
    if (known) return known;
    if (this.specs.size >= MAX_SPECS) node.fail(`more than ${MAX_SPECS} specs are imported`);
    const spec = new UserType(id, node);
    this.specs.set(id, spec);
    if (text.includes('_root')) this.rootUsers.add(spec);
    this.isRootOfOthersUsed ||= /\.\s*_root/.test(text);
    for (const item of meta.get('imports')?.oneOrMore() ?? []) {
      this.unread.push({ path: joinPath(path ?? '', item.text()), node: item });
    }
    return spec;
  }

  private load(path: string): UserType | undefined {
    if (!this.byPath.has(path)) {
      const text = this.readImport?.(path);
      this.byPath.set(path, typeof text === 'string' ? this.add(text, path) : undefined);
    }
    return this.byPath.get(path);
  }

  private readImports(): void {
    for (const { path, node } of this.unread) {
      if (!this.load(path)) node.fail(`cannot import ${describe(path)}${this.readImport ? '' : ' without readImport'}`);
    }
    this.unread.length = 0;
  }

  /** Whether any expression might ask for the `_root` of a struct in this spec. */
  needsRoot(spec: UserType): boolean {
    return this.isRootOfOthersUsed || this.rootUsers.has(spec);
  }

  /** Every type that a path can mean, the nearest first. */
  private candidates([head, ...rest]: string[], from: UserType): UserType[] {
    const scopes = from.outwards();
    const starts = head ? [...scopes.map((scope) => scope.types.get(head)), this.specs.get(head)] : [from.top];
    if (!head && this.specs.has(rest[0])) return descend([this.specs.get(rest[0])], rest.slice(1));
    return descend(starts, rest);
  }

  /** Gives nothing for an opaque type that has no spec. */
  findType(path: string[], from: UserType, place: YamlNode): UserType | undefined {
    const [type] = this.candidates(path, from);
    if (type) return type;
    if (from.setting('ks-opaque-types')?.flag()) {
      const spec = this.load(path[0]);
      this.readImports();
      return descend([spec], path.slice(1))[0];
    }
    const names = [...from.outwards().flatMap((scope) => [...scope.types.keys()]), ...this.specs.keys()];
    return place.fail(`unknown type ${describe(path.join('::'))}${suggest(path.join('::'), names)}`);
  }

  findEnum(path: string[], from: UserType, place: YamlNode): Enum {
    const name = path.at(-1)!;
    const owners = path.length > 1 ? this.candidates(path.slice(0, -1), from) : from.outwards();
    const found = owners.find((owner) => owner.enums.has(name))?.enums.get(name);
    if (found) return found;
    const names = owners.flatMap((owner) => [...owner.enums.keys()]);
    return place.fail(`unknown enum ${describe(path.join('::'))}${suggest(name, names)}`);
  }
}

function descend(starts: (UserType | undefined)[], path: string[]): UserType[] {
  return starts.flatMap((start) => path.reduce((type, name) => type?.types.get(name), start) ?? []);
}

/** The path of what the spec at `importer` calls `path`, with `.` and `..` worked out. */
function joinPath(importer: string, path: string): string {
  const joined = path.startsWith('/') ? path : importer.slice(0, importer.lastIndexOf('/') + 1) + path;
  const parts: string[] = [];
  for (const part of joined.split('/')) {
    if (part === '..' && parts.length && parts.at(-1) !== '..') parts.pop();
    else if (part && part !== '.') parts.push(part);
  }
  return (joined.startsWith('/') ? '/' : '') + parts.join('/');
}

import { ROOT } from '../typeset/descriptor.js';
import { IMPORTS } from '../typeset/imports.js';
import { type Declaration, docOf, type Entries, isDeclaration, isGeneric, type Way } from './model.js';
import { Outcomes } from './outcomes.js';
import { Printer, union } from './printer.js';
import { comment, indent, key, literal, Names } from './text.js';

export interface DeclarationOptions {
  /** What to call the root type. The default is `Root`. */
  name?: string;
  /** Also declares the typeset itself as the default export, so that `Binary` gives and takes these types. */
  defaultExport?: boolean;
}

const isType = (name: string): boolean => name === ROOT || !/^(jBinary\.|\$schema$)/.test(name);

/**
 * TypeScript declarations for a JSON typeset: for each type `X`, an `X` as it is read and an `XInput` as it is written.
 * The typeset is taken to be valid, and whatever in it is not understood is declared `unknown`.
 */
export function printDeclarations(typeset: Entries, { name = 'Root', defaultExport }: DeclarationOptions = {}): string {
  const outcomes = new Outcomes(typeset);
  const printer = new Printer(outcomes);

  const entries = Object.keys(typeset).filter((entry) => isType(entry) && !isGeneric(typeset[entry]));
  const declared = new Map(entries.map((entry) => [entry, outcomes.of(entry, {})[0] as Declaration]));
  const root = declared.get(ROOT);
  if (root) {
    // A root that only points to a type of the wanted name needs no declaration of its own.
    const [target, ...others] = outcomes.body(root);
    const isAlias = others.length === 0 && isDeclaration(target) && Names.from(target.label) === Names.from(name);
    root.label = name;
    if (isAlias && target !== root) declared.set(ROOT, target);
  }
  for (const declaration of declared.values()) printer.nameOf(declaration);

  const parts: Record<Way, string[]> = { read: [], write: [] };
  // Printing one declaration may add others, and the loop reaches those too.
  for (const declaration of printer.names.keys()) {
    if (declaration === root && declared.get(ROOT) !== root) continue;
    const { entry, context } = declaration;
    const doc = comment(entry === undefined ? undefined : docOf(outcomes.typesetOf(context)[entry]));
    for (const way of ['read', 'write'] as const) parts[way].push(doc + statement(declaration, way, printer));
  }
  const statements = [...parts.read, ...parts.write];
  if (defaultExport) statements.push(typesetStatement(typeset, declared, printer));
  return `${statements.join('\n\n') || 'export {};'}\n`;
}

function statement(declaration: Declaration, way: Way, printer: Printer): string {
  const name = printer.nameOf(declaration, way);
  const members = printer.outcomes.hasValue([declaration])
    ? [...new Set(printer.definition(declaration, way))]
    : ['undefined'];
  const isStruct = members.length === 1 && /^\{.*\}$/s.test(members[0]);
  return isStruct ? `export interface ${name} ${members[0]}` : `export type ${name} = ${union(members)};`;
}

/** Entries that take types as parameters, and settings, keep their literal types. */
function typesetStatement(typeset: Entries, declared: Map<string, Declaration>, printer: Printer): string {
  const lines = Object.entries(typeset)
    .filter(([entry]) => entry !== IMPORTS)
    .map(([entry, descriptor]) => {
      const declaration = declared.get(entry);
      const types = declaration && [
        union(printer.value([declaration], 'read')),
        union(printer.value([declaration], 'write')),
      ];
      const type = types ? `import('bytewright').Declared<${types.join(', ')}>` : literal(descriptor);
      return `${comment(docOf(descriptor))}readonly ${key(entry)}: ${type};`;
    });
  return `declare const typeset: {\n${indent(lines.join('\n'))}\n};\n\nexport default typeset;`;
}

import ts from 'typescript';

const { TypeFlags } = ts;

/** What some types can be, with all their structs taken as one, and all their arrays too. */
function shapeOf(checker: ts.TypeChecker, types: ts.Type[]) {
  const members = types.flatMap((type) => (type.isUnion() ? type.types : [type]));
  const has = (flags: ts.TypeFlags) => members.some((type) => type.flags & flags);
  const shape = { isUnknown: has(TypeFlags.Unknown), leaves: new Set<string>(), inner: new Map<string, ts.Type[]>() };
  const add = (step: string, type: ts.Type) => shape.inner.set(step, [...(shape.inner.get(step) ?? []), type]);
  const structs: ts.Type[] = [];
  for (const member of new Set(members)) {
    const type = (member.isIntersection() && member.types.find(checker.isArrayType)) || member;
    const name = type.symbol?.name ?? '';
    if (checker.isArrayType(type) || name === 'Lazy')
      add(`<${name}>`, checker.getTypeArguments(type as ts.TypeReference)[0]);
    else if (/^(\w+\dArray|Binary)$/.test(name)) shape.leaves.add(name);
    else if (type.flags & (TypeFlags.Object | TypeFlags.Intersection)) structs.push(type);
    else if (type.flags & TypeFlags.StringLike && has(TypeFlags.String)) shape.leaves.add('string');
    else if (type.flags & TypeFlags.NumberLike && has(TypeFlags.Number)) shape.leaves.add('number');
    else if (type.flags & TypeFlags.BigIntLike && has(TypeFlags.BigInt)) shape.leaves.add('bigint');
    else if (!(type.flags & TypeFlags.Never)) shape.leaves.add(checker.typeToString(type));
  }
  for (const name of new Set(structs.flatMap((struct) => struct.getProperties().map((field) => field.name)))) {
    for (const struct of structs) {
      const field = struct.getProperty(name);
      add(`.${name}`, field ? checker.getTypeOfSymbol(field) : checker.getUndefinedType());
    }
  }
  return shape;
}

/**
 * Where two types differ, as a path, or nothing if they have the same shape. The printer can tell more cases of a union
 * apart than the compiler, so it does not count how they are divided. `unknown` in `inferred` stands for an expression that
 * the compiler cannot see into, and matches anything.
 */
export function difference(checker: ts.TypeChecker, inferred: ts.Type, printed: ts.Type): string | undefined {
  const ids = new Map<ts.Type, number>();
  const keyOf = (types: ts.Type[]) =>
    [...new Set(types.map((type) => ids.get(type) ?? ids.set(type, ids.size).get(type)))].sort();
  const seen = new Set<string>();
  const pending = [{ path: '', sides: [[inferred], [printed]] }];
  for (const { path, sides } of pending) {
    const key = sides.map(keyOf).join(' ');
    if (seen.has(key)) continue;
    seen.add(key);
    const [a, b] = sides.map((types) => shapeOf(checker, types));
    if (a.isUnknown) continue;
    // The printer leaves out a computed field that never has a value.
    for (const [step, types] of a.inner)
      if (types.some((type) => type.flags & TypeFlags.Unknown)) b.inner.set(step, types);
    const [x, y] = [a, b].map(({ leaves, inner }) => [...leaves, ...inner.keys()].sort().join(' '));
    if (x !== y) return `${path}: ${x} against ${y}`;
    for (const [step, types] of a.inner) pending.push({ path: path + step, sides: [types, b.inner.get(step)!] });
  }
  return undefined;
}

// What an expression yields, as far as its operators and the fields around it tell. `Infer` has no counterpart: to the
// compiler an expression is only a string.
import { parse } from '../expression/parser.js';
import type { Syntax } from '../expression/syntax.js';
import { LISTS } from '../types/kinds.js';
import { type Context, Evaluated, isOneOf, isYields, leafOf, lookUp, type Outcome, stated, UNKNOWN } from './model.js';
import type { Outcomes } from './outcomes.js';

const COMPARISONS = ['<', '<=', '>', '>=', '==', '!=', '===', '!=='];
const NUMERIC = ['number', 'bigint', 'integer', 'boolean'];

/** `arithmetic` is a number or an integer of any width, as the operands are. */
const RESULTS: Record<string, string[]> = {
  arithmetic: ['abs', 'floor', 'ceil', 'round', 'trunc', 'sum'],
  number: ['sizeof', 'offsetof', 'float', 'indexOf', 'lastIndexOf', 'parseInt', 'unixTime'],
  string: ['toString', 'digits', 'padStart', 'padEnd', 'trim', 'hex', 'join', 'joinInts', 'translate', 'decode'],
  boolean: ['includes', 'alike', 'canEncode'],
  bytes: ['bytes', 'encode'],
};

/** On read, `_given` is nothing. */
const isGiven = (syntax: Syntax): boolean => syntax.kind === 'name' && syntax.name === '_given';

export function outcomesOfExpression(text: string, context: Context, outcomes: Outcomes): Outcome[] {
  const { structs } = outcomes;
  const values = (all: Outcome[]) => outcomes.followed(all).filter((one) => isYields(one) || leafOf(one));
  const isAll = (all: Outcome[], leaves: string[]) => values(all).every((one) => isOneOf(leaves, leafOf(one)));
  const present = (all: Outcome[]) => (outcomes.followed(all).includes('nothing') ? values(all) : all);

  /** Arithmetic on numbers is declared a number, though a result beyond 2^53 would be a `bigint`. */
  const arithmetic = (operands: Outcome[]) => [stated(isAll(operands, ['number', 'boolean']) ? 'number' : 'integer')];

  const listOf = (item: Outcome[]): Outcome[] => [{ descriptor: ['array', new Evaluated(item)], context }];

  function field(name: string): Outcome[] | undefined {
    for (let struct = context.struct; struct; struct = struct.context.struct) {
      const found = structs.field([struct], name);
      if (found) return found;
    }
    return undefined;
  }

  function items(lists: Outcome[]): Outcome[] {
    return values(lists).flatMap((list) => {
      if (leafOf(list) === 'bytes') return [stated('number')];
      if (!isYields(list) || !Array.isArray(list.descriptor)) return [UNKNOWN];
      const position = lookUp(LISTS, list.descriptor[0]);
      return position ? outcomes.of(list.descriptor[position], list.context) : [UNKNOWN];
    });
  }

  function member({ object, key }: Syntax & { kind: 'member' }): Outcome[] {
    if (object.kind === 'object' && key.kind !== 'literal')
      return [...object.entries.flatMap(([, value]) => of(value)), 'nothing'];
    const owners = of(object);
    if (key.kind !== 'literal' || typeof key.value !== 'string') return items(owners);
    if (object.kind === 'name' && object.name === '_io') return [stated(key.value === 'eof' ? 'boolean' : 'number')];
    const all = outcomes.followed(owners);
    const isLength =
      key.value === 'length' && !all.some((owner) => isYields(owner) && structs.variants(owner).length > 0);
    const unsure = all.includes(UNKNOWN) && !isLength && outcomes.namesakesOf(key.value, context);
    const found = unsure || structs.field(owners, key.value);
    if (!found && key.value !== 'length') return all.includes(UNKNOWN) ? [UNKNOWN] : ['nothing'];
    return [...(found ?? [stated('number')]), ...(unsure || all.includes('nothing') ? (['nothing'] as const) : [])];
  }

  function joined(lists: Outcome[][]): Outcome[] {
    if (lists.some((list) => isAll(list, ['bytes']))) return [stated('bytes')];
    return values(lists.flat()).some(leafOf) ? [UNKNOWN] : listOf(items(lists.flat()));
  }

  function call({ name, args }: Syntax & { kind: 'call' }): Outcome[] {
    const operands = args.flatMap(of);
    const result = Object.keys(RESULTS).find((leaf) => RESULTS[leaf].includes(name));
    if (result) return result === 'arithmetic' ? arithmetic(operands) : [stated(result)];
    if (name === 'min' || name === 'max') return args.length === 1 ? items(operands) : present(operands);
    if (name === 'first' || name === 'last') return items(operands);
    if ((name === 'find' || name === 'findLast') && args[0]) return [...items(of(args[0])), 'nothing'];
    if (name === 'pluck' && args[1]) {
      const field = of({
        kind: 'member',
        object: { kind: 'member', object: args[0], key: { kind: 'literal', value: 0 } },
        key: args[1],
      });
      return listOf(args[2] ? [...values(field), ...of(args[2])] : field);
    }
    if (name === 'splitInts') return listOf([stated('number')]);
    if (name === 'split') return listOf([stated('string')]);
    if (name === 'concat') return joined(args.map(of));
    return isOneOf(['slice', 'reverse', 'repeat', 'without'], name) && args[0] ? present(of(args[0])) : [UNKNOWN];
  }

  function binary({ operator, left, right }: Syntax & { kind: 'binary' }): Outcome[] {
    if (COMPARISONS.includes(operator)) return [stated('boolean')];
    const sides = [of(left), of(right)];
    // The high half of a 64-bit integer.
    if (operator === '*' && right.kind === 'literal' && right.value === 2 ** 32) return [stated('integer')];
    if (operator !== '+' || isAll(sides.flat(), NUMERIC)) return arithmetic(sides.flat());
    return [sides.some((side) => isAll(side, ['string'])) ? stated('string') : UNKNOWN];
  }

  function of(syntax: Syntax): Outcome[] {
    switch (syntax.kind) {
      case 'literal':
        if (syntax.value === null) return ['nothing'];
        return [stated(typeof syntax.value === 'bigint' ? 'integer' : typeof syntax.value)];
      case 'name':
        if (isGiven(syntax)) return ['nothing'];
        if (syntax.name === '_index') return [stated('number')];
        return (
          (syntax.name === '_'
            ? context.current
            : (field(syntax.name) ?? outcomes.namesakesOf(syntax.name, context))) ?? [UNKNOWN]
        );
      case 'member':
        return member(syntax);
      case 'call':
        return call(syntax);
      case 'unary':
        return syntax.operator === '!' ? [stated('boolean')] : arithmetic(of(syntax.operand));
      case 'binary':
        return binary(syntax);
      case 'logical':
        if (syntax.operator === '&&' && isGiven(syntax.left)) return ['nothing'];
        return [...(syntax.operator === '&&' ? of(syntax.left) : present(of(syntax.left))), ...of(syntax.right)];
      case 'conditional':
        if (isGiven(syntax.test)) return of(syntax.otherwise);
        return [...of(syntax.then), ...of(syntax.otherwise)];
      case 'array':
        return listOf(syntax.items.flatMap(of));
      case 'object':
        return [
          {
            descriptor: Object.fromEntries(syntax.entries.map(([key, value]) => [key, new Evaluated(of(value))])),
            context,
          },
        ];
    }
  }

  // That a field needs no value on write says nothing of what is computed from it.
  const result = field(text) ?? of(parse(text));
  const all = outcomes.followed(result);
  return all.includes('filled') ? [...values(result), ...all.filter((one) => one === 'nothing')] : result;
}

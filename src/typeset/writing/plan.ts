import { isConstant, isMeasure, operandsOf, type Syntax } from '../../expression/syntax.js';
import { isAbsent } from '../descriptor.js';
import { isSpecialName, lastName, toEvaluator } from '../evaluate.js';
import type { Expression } from '../expression.js';
import type { Scope } from '../scope.js';
import type { Output } from './output.js';
import { Cell, Slot, type Fillable } from './slot.js';
import { SpeltNumber } from './spelling.js';

/** A size as a function of the field in `slot`, and that field as a function of the size. */
export interface Target {
  slot: Fillable;
  sizeAt(value: number): number;
  valueFor(size: number): number;
}

/** The size follows from constants alone. */
export const FIXED = 'fixed';

/** How to get from the value of an expression back to the one field that it names. */
export interface Plan {
  /** The fields that it may lead to. */
  references: Syntax[];
  /** False if the expression rounds or chooses, so that a filled-in field has to be checked by another pass. */
  isExact: boolean;
  target(scope: Scope, out: Output): Target | typeof FIXED | undefined;
}

type Member = Extract<Syntax, { kind: 'member' }>;
/** An operation on a field, and its inverse. */
type Step = [apply: (field: number, other: number) => number, undo: (result: number, other: number) => number];

const PLUS: Step = [(x, c) => x + c, (y, c) => y - c];
const TIMES: Step = [(x, c) => x * c, (y, c) => y / c];
const OVER: Step = [TIMES[1], TIMES[0]];
const SHIFTED: Step = [(x, c) => x * 2 ** c, (y, c) => y / 2 ** c];
const SHIFTED_BACK: Step = [SHIFTED[1], SHIFTED[0]];
const TAKEN_FROM: Step = [(x, c) => c - x, (y, c) => c - y];

/** What `field op other` does to the field. */
const STEPS: Record<string, Step | undefined> = {
  '+': PLUS,
  '-': [PLUS[1], PLUS[0]],
  '*': TIMES,
  '/': OVER,
  '//': OVER,
  '<<': SHIFTED,
  '>>': SHIFTED_BACK,
  '>>>': SHIFTED_BACK,
};

/** What `other op field` does to it, as in `2 << n`. */
const POWERS: Record<string, Step | undefined> = {
  '<<': [(x, c) => c * 2 ** x, (y, c) => Math.log2(y / c)],
  '**': [(x, c) => c ** x, (y, c) => Math.log2(y) / Math.log2(c)],
};

/** Narrower masks, as in `length & 3`, give the size of padding, which must not change the field. */
const LEAST_MASK = 15;

/** The expressions that are offsets. Of two fields in their sum, the one that is written first is the base. */
export const offsets = new WeakSet<Expression>();

const same = (value: number): number => value;

function namesField(syntax: Syntax): boolean {
  if (syntax.kind === 'name') return !isSpecialName(syntax.name);
  if (syntax.kind === 'member') return lastName(syntax.object) !== '_io';
  return !isMeasure(syntax) && operandsOf(syntax).some(namesField);
}

/** The `t[i]` of a reference such as `t[i]` or `t[i].size`. */
export function tableOf(reference: Syntax): Member | undefined {
  if (reference.kind !== 'member') return undefined;
  return lastName(reference) === undefined ? reference : tableOf(reference.object);
}

/** A plan, if the expression is one field with constants, or one field less others (`total - headerSize`). */
export function toPlan(syntax: Syntax, owner: Expression, isSide = false): Plan | undefined {
  const evaluator = (part: Syntax) => toEvaluator(part, owner, () => false);

  function through(field: Syntax, other: Syntax, [apply, undo]: Step, isExact = true): Plan | undefined {
    const plan = toPlan(field, owner, isSide);
    const evaluate = evaluator(other);
    return (
      plan && {
        references: plan.references,
        isExact: isExact && plan.isExact,
        target(scope, out) {
          const inner = plan.target(scope, out);
          if (typeof inner !== 'object') return isConstant(other) ? inner : undefined;
          const known = Number(evaluate(scope, out));
          return {
            slot: inner.slot,
            sizeAt: (value) => apply(inner.sizeAt(value), known),
            valueFor: (size) => inner.valueFor(undo(size, known)),
          };
        },
      }
    );
  }

  function fromBase(left: Syntax, right: Syntax): Plan {
    const plans = [through(left, right, PLUS), through(right, left, PLUS)].filter((plan) => plan !== undefined);
    return {
      references: plans.flatMap((plan) => plan.references),
      isExact: false,
      target(scope, out) {
        const targets = plans.map((plan) => plan.target(scope, out)).filter((target) => typeof target === 'object');
        return targets.sort((a, b) => b.slot.serial - a.slot.serial)[0];
      },
    };
  }

  /** The low bits of a field, whose other bits stay. */
  function masked(field: Syntax, mask: number): Plan | undefined {
    const isLow = mask >= LEAST_MASK && Number.isInteger(Math.log2(mask + 1));
    const plan = isLow && lastName(field) !== undefined ? toPlan(field, owner) : undefined;
    return (
      plan && {
        references: plan.references,
        isExact: false,
        target(scope, out) {
          const inner = plan.target(scope, out);
          if (typeof inner !== 'object' || inner.slot.isMissing) return undefined;
          const whole = inner.sizeAt(Number(inner.slot.value));
          return {
            slot: inner.slot,
            sizeAt: (value) => inner.sizeAt(value) % (mask + 1),
            valueFor: (size) => inner.valueFor(whole - (whole % (mask + 1)) + size),
          };
        },
      }
    );
  }

  function either(takesFirst: (scope: Scope, out: Output) => unknown, ...sides: Syntax[]): Plan {
    const plans = sides.map((side) => toPlan(side, owner, true));
    return {
      references: plans.flatMap((plan) => plan?.references ?? []),
      isExact: false,
      target(scope, out) {
        const [taken, other] = takesFirst(scope, out) ? plans : [plans[1], plans[0]];
        // In `n == 0 ? 256 : n`, a count other than 256 still belongs in `n`.
        return (taken ?? other)?.target(scope, out);
      },
    };
  }

  if (!namesField(syntax)) return undefined;
  switch (syntax.kind) {
    case 'name':
      return reference(
        syntax,
        (scope) => scope.find(syntax.name)?.values,
        () => syntax.name,
      );
    case 'member':
      return reference(syntax, evaluator(syntax.object), evaluator(syntax.key));
    case 'unary': {
      const { operator, operand } = syntax;
      if (operator === '!') return undefined;
      return through(
        operand,
        { kind: 'literal', value: operator === '~' ? -1 : 0 },
        operator === '+' ? PLUS : TAKEN_FROM,
      );
    }
    case 'binary': {
      const { operator, left, right } = syntax;
      const [step, power] = [STEPS[operator], POWERS[operator]];
      // In `count || 1 << depth` the power is only a default, and the depth means more than this size.
      if (power && isConstant(left)) return isSide ? undefined : through(right, left, power, false);
      if (operator === '&' && right.kind === 'literal') return masked(left, Number(right.value));
      if (!step) return undefined;
      if (operator === '+' && offsets.has(owner) && namesField(left) && namesField(right)) return fromBase(left, right);
      if (operator === '-') {
        return namesField(left) ? through(left, right, step) : through(right, left, TAKEN_FROM);
      }
      const isKnown = (side: Syntax) => (operator === '+' ? !namesField(side) : isConstant(side));
      if (isKnown(right)) return through(left, right, step, operator !== '//' && step !== SHIFTED_BACK);
      return (operator === '+' || operator === '*') && isKnown(left) ? through(right, left, step) : undefined;
    }
    case 'conditional':
      return either(evaluator(syntax.test), syntax.then, syntax.otherwise);
    case 'logical': {
      const left = evaluator(syntax.left);
      if (syntax.operator === '&&') return undefined;
      const takesLeft = (value: unknown) => (syntax.operator === '??' ? !isAbsent(value) : value);
      return either((scope, out) => takesLeft(left(scope, out)), syntax.left, syntax.right);
    }
    case 'call': {
      const isBound = (syntax.name === 'max' || syntax.name === 'min') && syntax.args.length === 2;
      return isBound && isConstant(syntax.args[1]) ? either(() => true, ...syntax.args) : undefined;
    }
    default:
      return undefined;
  }
}

type Lookup = (scope: Scope, out: Output) => unknown;

function reference(syntax: Syntax, holderOf: Lookup, keyOf: Lookup): Plan {
  return {
    references: [syntax],
    isExact: true,
    target(scope, out) {
      const key = keyOf(scope, out);
      const source = out.writer.sourceOf(holderOf(scope, out), typeof key === 'bigint' ? Number(key) : key);
      if (source instanceof Slot) return { slot: source, sizeAt: same, valueFor: same };
      if (!source || source instanceof Cell) return undefined;
      const target = targetOf(source.expression, source.scope, out);
      if (target || source.serial === undefined || source.scope.isOpen) return target;
      return { slot: new SpeltNumber(out, source, key as string), sizeAt: same, valueFor: same };
    },
  };
}

export function targetOf(expression: Expression, scope: Scope, out: Output): ReturnType<Plan['target']> {
  if (expression.plan) return expression.plan.target(scope, out);
  return expression.syntax && isConstant(expression.syntax) ? FIXED : undefined;
}

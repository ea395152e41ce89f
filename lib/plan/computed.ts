import { declarationsOf, type Declaration } from '../declare/declarations.js';
import { hasOwnParser, type EnvType } from '../types/env-type.js';
import { hasFromEnv } from '../types/to-type.js';
import { recordedType } from './infer-type.js';

/** The source of a parser that plainly gives data, and of one that plainly gives a function. */
const GIVES_DATA = /^[^{]*?=>\s*(?:new (?!Function|Proxy)|\[|\(\{)|return new (?!Function|Proxy)/;
const GIVES_FUNCTION =
  /(?:=>|return)\s*(?:async\s*)?(?:function\b|(?:\([^()]*\)|[\w$]+)\s*=>)|\.bind\(/;

/**
 * Whether a function in `default` or `devDefault` computes the default. It is the value itself in a
 * field that holds a function, which only a parser of the user's can fill. Where the annotation does
 * not tell, that is a guess.
 */
export function isComputed(
  declaration: Declaration & { kind: 'variable' },
  type: EnvType<unknown>,
): boolean {
  const { options, owner } = declaration;
  const given = typeof options.default === 'function' ? options.default : options.devDefault;
  if (typeof given !== 'function') return false;
  if (!hasOwnParser(type) || type.item || hasFromEnv(options.type)) return true;

  const recorded = recordedType(declaration);
  if (recorded !== undefined && recorded !== Object) return recorded !== Function;

  // The compiler does not tell, and calling either function to find out might do harm.
  const source = String(given);
  if (given.length > 1 || /^class\b/.test(source)) return false;
  const parser = String(type.parser);
  const givesFunction = GIVES_FUNCTION.test(parser);
  if (GIVES_DATA.test(parser) && !givesFunction) return true;
  if (given.length === 0) {
    // A function that is written in place is named after its option.
    const isInPlace = recorded === Object && /^(?:default|devDefault)$/.test(given.name);
    return type.fromSchema === true || (isInPlace && !givesFunction);
  }
  const words = new Set(source.match(/(?<=[.{,]\s*)[\w$]+/g));
  const members = Object.getOwnPropertyNames(owner.prototype);
  return [...declarationsOf(owner).map(({ field }) => field), ...members].some((name) =>
    words.has(name),
  );
}

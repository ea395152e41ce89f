import { membersIn } from '../objects.js';
import type { VariablePlan } from '../plan/plan.js';
import type { Warning, WarningCode } from '../report/warning.js';
import { originOf, partsOf, undeclared, type Found } from '../sources/found.js';
import type { Resolver } from '../sources/resolver.js';
import { hasOwnParser, type EnvType } from '../types/env-type.js';
import { unwrap } from '../types/secret.js';
import { string } from '../types/string.js';
import { CAUSES, type Cause, type Suspect } from './causes.js';

/** A word, a number or a simple URL, as most values are. No cause fits these. */
const PLAIN =
  /^(?!.*undefined|(?:null|nil|NaN|None)$)(?:(?:https?|postgres|rediss?):\/\/[\w.:@/-]*|[a-z1-9][\w.,/-]*|0)$/i;

/** A longer text is a document, and no slip of the hand. */
const MAX_LENGTH = 64 * 1024;

export interface Inspected {
  readonly variable: VariablePlan;
  readonly found: Found;
  readonly secret: boolean;
  /** What the field has made of it, if anything. */
  readonly value: unknown;
  readonly resolver: Resolver;
}

/** A cause that fits a value, or a value that went into it. */
interface Caused {
  readonly of: Found;
  readonly code: WarningCode;
  readonly says: string;
}

export function isPlain({ text, offer, references }: Found): boolean {
  const written = offer.entry.text;
  return references.length === 0 && PLAIN.test(text) && (written === text || PLAIN.test(written));
}

/** The warning for a value that its field has taken, if the value or a part of it is suspect. */
export function warningAbout(inspected: Inspected): Warning | undefined {
  const { variable, found } = inspected;
  if (isPlain(found)) return undefined;
  const isUsers = hasOwnParser(variable.type);
  const cause =
    causeOf(inspected, ({ only }) => (isUsers ? only === 'syntax' : only !== 'refusal')) ??
    (isUsers ? undefined : causeInside(inspected));
  if (!cause) return undefined;
  const { code, of, says } = cause;
  return { code, text: `${nameOf(of)} ${says}`, name: of.offer.name, variable };
}

/** The hint for a value that its field has refused. */
export function hintAbout(inspected: Inspected): string | undefined {
  const cause = causeOf(inspected, () => true);
  return cause && `${cause.of === inspected.found ? 'It' : nameOf(cause.of)} ${cause.says}`;
}

function causeOf(inspected: Inspected, applies: (cause: Cause) => boolean): Caused | undefined {
  const { variable, found } = inspected;
  if (variable.options.verbatim || found.text.length > MAX_LENGTH) return undefined;
  const causes = CAUSES.filter(
    (cause) => applies(cause) && !variable.type.choices?.includes(found.text),
  );
  // The parts come first: the slip is in the line that has it, and not in each that refers to it.
  for (const of of [...partsOf(found), found]) {
    if (of !== found && isVerbatim(of, found)) continue;
    const suspect = suspectOf(of, of === found ? variable.type : string(), inspected);
    const cause = causes.find(({ fits }) =>
      fits instanceof RegExp ? fits.test(suspect.text) : fits(suspect),
    );
    if (cause) {
      const { code, says } = cause;
      return { of, code, says: typeof says === 'string' ? says : says(suspect) };
    }
  }
  return undefined;
}

/** A reference or a cipher text may be one item of a list, a map or JSON. */
function causeInside({ variable, found, value }: Inspected): Caused | undefined {
  const { type, options } = variable;
  if (!type.takes || options.verbatim || found.text.length > MAX_LENGTH) return undefined;
  const texts = membersIn(value, unwrap).filter((member) => typeof member === 'string');
  for (const { code, fits, says, inItems } of CAUSES) {
    if (!inItems || !texts.some((text) => (fits as RegExp).test(text))) continue;
    return { of: found, code, says: `has an item that ${says as string}` };
  }
  return undefined;
}

function isVerbatim(part: Found, { references }: Found): boolean {
  return references.some(
    ({ found, wanted }) => found?.offer.name === part.offer.name && wanted.options.verbatim,
  );
}

function suspectOf(
  of: Found,
  type: EnvType<unknown>,
  { variable, found, secret, resolver }: Inspected,
): Suspect {
  const { text, offer } = of;
  const { entry, layer, fileFor } = offer;
  // A secret's file has no syntax, wherever it was named.
  const isContent = fileFor !== undefined || entry.form === 'path';
  return {
    text,
    written: isContent || entry.build ? text : entry.text,
    form: isContent || entry.build ? undefined : entry.form,
    kind: isContent ? 'store' : layer.kind,
    type,
    separator: variable.separator,
    secret: of === found ? secret : of.secret || undeclared(offer.name).sensitive,
    expands: (name) =>
      resolver.options.expand &&
      resolver.offers(undeclared(name)).some((other) => other.entry.text),
  };
}

function nameOf({ offer }: Found): string {
  return `${offer.fileFor ?? offer.name} (${originOf(offer)})`;
}

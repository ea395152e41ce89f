import { membersIn } from '../objects.js';
import type { Reading } from '../record/reading.js';
import { isNearCertain, type Warning } from '../report/warning.js';
import { originOf, partsOf, undeclared, type Found } from '../sources/found.js';
import { nameSetBy } from '../sources/precedence.js';
import type { Resolver } from '../sources/resolver.js';
import { hasOwnParser } from '../types/env-type.js';
import { unwrap } from '../types/secret.js';
import { string } from '../types/string.js';
import { CAUSES, type Cause, type Suspect } from './causes.js';

/** A word, a number or a simple URL, as most values are. No cause fits these. */
const PLAIN =
  /^(?!.*undefined|(?:null|nil|NaN|None)$)(?:(?:https?|postgres|rediss?):\/\/[\w.:@/-]*|[a-z1-9][\w.,/-]*|0)$/i;

/** A longer text is a document, and no slip of the hand. */
const MAX_LENGTH = 64 * 1024;

function isPlain({ text, offer, references }: Found): boolean {
  const written = offer.entry.text;
  return references.length === 0 && PLAIN.test(text) && (written === text || PLAIN.test(written));
}

/**
 * The first cause that fits a value, a value that went into it, or one of its items. Where the field
 * has refused the value, the text is worded as that hint.
 */
export function suspectValue(
  reading: Reading,
  found: Found,
  resolver: Resolver,
  isRefused: boolean,
): Warning | undefined {
  const { variable, value } = reading;
  const { type, options } = variable;
  const isMeant = options.verbatim || type.choices?.includes(found.text);
  if (isMeant || isPlain(found) || found.text.length > MAX_LENGTH) return undefined;
  const verbatim = found.references.filter(({ wanted }) => wanted.options.verbatim);
  // The parts come first: the slip is in the line that has it, and not in each that refers to it.
  const parts = partsOf(found).filter(
    ({ offer }) => !verbatim.some((one) => one.found?.offer.name === offer.name),
  );
  const suspects = [...parts, found].map(
    (one) => [one, suspectOf(one, one === found, reading, resolver)] as const,
  );
  const members = type.takes && !isRefused ? membersIn(value, unwrap) : [];
  const items = members.filter((member) => typeof member === 'string').map(coreOf);

  for (const cause of CAUSES) {
    const applies = hasOwnParser(type) ? cause.only === 'syntax' : cause.only !== 'refusal';
    if (!applies && !isRefused) continue;
    for (const [one, suspect] of suspects) {
      const words = wordsFor(cause, suspect, one === found ? items : []);
      if (!words) continue;
      const { offer } = one;
      const subject =
        isRefused && one === found ? 'It' : `${nameSetBy(offer)} (${originOf(offer)})`;
      return { code: cause.code, text: `${subject} ${words}`, name: offer.name, variable };
    }
  }
  return undefined;
}

/** What a cause says of a value, if it fits. */
function wordsFor(cause: Cause, suspect: Suspect, items: readonly string[]): string | undefined {
  const { fits, says, inItems } = cause;
  const fitsText = (text: string): unknown =>
    fits instanceof RegExp ? fits.test(text) : fits({ ...suspect, text });
  const words = (): string => (typeof says === 'string' ? says : says(suspect));
  if (fitsText(suspect.text)) return words();
  if (isNearCertain(cause) && suspect.core !== suspect.text && fitsText(suspect.core)) {
    return `${words()} Also remove the quotes, spaces or comment around it.`;
  }
  return inItems && items.some(fitsText) ? `has an item that ${words()}` : undefined;
}

/** A text less what other slips leave around it: `"op://shop/key" # prod` gives `op://shop/key`. */
function coreOf(text: string): string {
  // oxlint-disable-next-line no-control-regex
  const visible = text.replace(/\x1b\[[\d;]*m|[\0\p{Cf}]|\s#.*/gu, '');
  return /[^\s"'`“„‘«\\](?:.*[^\s"'`”“’»\\])?/s.exec(visible)?.[0] ?? '';
}

function suspectOf(found: Found, isWhole: boolean, reading: Reading, resolver: Resolver): Suspect {
  const { variable, secret } = reading;
  const { text, offer } = found;
  const { entry, layer, fileFor } = offer;
  // A secret's file has no syntax, wherever it was named.
  const isContent = fileFor !== undefined || entry.form === 'path';
  return {
    text,
    core: coreOf(text),
    written: isContent || entry.build ? text : entry.text,
    form: isContent || entry.build ? undefined : entry.form,
    kind: isContent ? 'store' : layer.kind,
    inFile: !isContent && (layer.kind === 'file' || layer.kind === 'config'),
    inJson: layer.shape?.format === 'json',
    type: isWhole ? variable.type : string(),
    separator: variable.type.sep ?? variable.separator,
    secret: isWhole ? secret : found.secret || undeclared(offer.name).sensitive,
    expands: (name) =>
      resolver.options.expand &&
      resolver.offers(undeclared(name)).some((other) => other.entry.text),
  };
}

import { LARGE_SECRET } from '../limits.js';
import { membersIn, tagOf } from '../objects.js';
import { formsOf, parsedJson } from './forms.js';
import { secretsIn } from './mask-value.js';
import { isSecretName } from './secret-name.js';

/** A shorter secret is not looked for: `1` or `true` would be found in every line. */
export const MIN_LENGTH = 6;

/** A run that looks generated, such as one of several keys, or a line of a private key. */
const KEY = /^(?:[\w+/=-]{16,}|(?=.*\d)(?=.*[a-z])[\w+/=-]{8,})$/i;

/** The ends of the names that tell where a credential is used, and by whom. */
const SETTING =
  /(?:type|engine|region|host|server|domain|endpoint|ur[il]s?|email|user|database|bucket|(?:db|user|host)_?name|(?:project|client|tenant|subscription|account)_?id)$/i;

const isText = (value: unknown): value is string => typeof value === 'string';

/** The texts to search a log for: the secret and its parts, in each of their forms. */
export function needlesOf(secret: string): string[] {
  if (secret.trim().length < MIN_LENGTH) return [];
  if (secret.length > 16 * LARGE_SECRET) return [secret, ...formsOf(secret.slice(0, LARGE_SECRET))];
  const isLong = ({ length }: string): boolean => length >= MIN_LENGTH;
  const texts = new Set([secret, secret.trim(), ...partsOf(secret)]);
  return [...texts].filter(isLong).flatMap(formsOf).filter(isLong);
}

/** The keys of a text that holds several, which the app splits and a logger may print alone. */
function partsOf(secret: string): string[] {
  const json = parsedJson(secret);
  if (json === undefined) {
    const items = secret.includes('://') ? [] : secret.split(/[,;|]/).map((item) => item.trim());
    return [...items, ...keysIn(secret)];
  }
  const settings = settingsIn(json);
  const texts = membersIn(json)
    .filter(isText)
    .filter((text) => !settings.has(text));
  return [...(Array.isArray(json) ? json.filter(isText) : []), ...texts.flatMap(keysIn)];
}

/** The harmless texts beside a credential in JSON: the `project_id` beside a `private_key`. */
export function settingsIn(json: unknown): Set<unknown> {
  const settings = new Set<unknown>();
  for (const holder of membersIn(json).filter((member) => tagOf(member) === 'Object')) {
    const members = Object.entries(holder!);
    if (!members.some(([name]) => isSecretName(name))) continue;
    for (const [name, member] of members.filter(([name]) => SETTING.test(name))) {
      for (const text of [member].flat().filter(isText)) {
        if (isPlainSetting(name, text)) settings.add(text);
      }
    }
  }
  if (settings.size > 0) secretsIn(json, undefined, false).forEach((text) => settings.delete(text));
  return settings;
}

/** The name is not enough: `database` may hold the password of the database. */
function isPlainSetting(name: string, text: string): boolean {
  const words = text.split(/[-_.:/]|@(?=[\w-]+\.)/);
  if (!words.every((word) => /^(?:[a-z]{0,15}\d{0,2}|\d{1,12})$/.test(word))) return false;
  // `shop-prod-123456` and `eu-west-1` look like keys too.
  return (
    /(?:id|type|region|bucket)$/i.test(name) || !text.split('/').some((part) => KEY.test(part))
  );
}

/** The host and the path of a URL are no keys. Its credentials have been found by their shape. */
function keysIn(text: string): string[] {
  return text
    .split(/\s+|\\n/)
    .filter((word) => !word.includes('://'))
    .flatMap((word) => word.split(/[,;|:"'[\]{}]|=(?=[^=])/))
    .filter((run) => KEY.test(run));
}

import { issue, type EnvIssue } from '../issue.js';
import type { VariablePlan } from '../plan/plan.js';
import { maskText } from '../secrets/mask-text.js';
import { secretsIn } from '../secrets/mask-value.js';
import { scrub } from '../secrets/scrub.js';
import { isSecretName } from '../secrets/secret-name.js';
import type { Rejection } from '../types/rejection.js';
import { excerpt } from '../printable.js';

/** What is known of a variable's value, which may have got no further than its text. */
export interface Offered {
  readonly variable: VariablePlan;
  readonly secret: boolean;
  readonly source?: string;
  readonly text?: string;
  readonly value?: unknown;
}

/** Slips of the deployment that explain a rejection better than the type can. */
const CAUSES: readonly (readonly [RegExp, string])[] = [
  [
    /^(["']).*\1$/s,
    'The quotes are part of the value: docker run --env-file keeps quotes. Remove them.',
  ],
  [
    /^(?:tcp|udp|sctp):\/\/(?:[\d.]+|\[[\da-f:]+\]):\d+$/,
    'Kubernetes service links set this variable, after a Service of that name. Set it yourself, or give the pod enableServiceLinks: false.',
  ],
  [/^\$[{(]\w+[})]$/, 'The reference was not expanded by whatever set this variable.'],
];

/** Words a rejection as an issue. This is the only place that echoes a value in an error. */
export function rejectionIssue(
  rejection: Rejection,
  offered: Offered,
  otherSecrets: readonly string[] = [],
): EnvIssue {
  const { variable, source, text } = offered;
  const { path, key } = variable;
  const { code = 'invalid', reason, hint, quotingHint, parts = [] } = rejection.details;
  if (code === 'definition') return issue(code, rejection.problem, { path, key, hint });

  const secrets = secretsOf(offered);
  const hiddenParts = parts.filter((part) => part.secret || isSecretName(part.name ?? ''));
  // A part of a text with a secret in it cannot be masked alone: the cut may run through the secret.
  const hidden =
    offered.secret || hiddenParts.length > 0 || (parts.length > 0 && secrets.length > 0);
  const shown = hidden || rejection.details.quiet ? undefined : (parts.at(-1)?.text ?? text);

  const subject =
    parts
      .map(({ label }) => label)
      .reverse()
      .join(' of ') || 'value';
  const all = [...secrets, ...hiddenParts.map((part) => part.text), ...otherSecrets];
  const cause = reason === undefined ? '' : `: ${scrub(reason, all)}`;
  return issue(code, `${subject}${echo(shown)} ${rejection.problem} for ${key}${cause}`, {
    path,
    key,
    source,
    hint:
      CAUSES.find(([pattern]) => pattern.test(text?.trim() ?? ''))?.[1] ??
      (shown === undefined ? hint : (quotingHint ?? hint)),
  });
}

/** Every text of a variable that must not appear in a message. */
export function secretsOf({ variable, secret, text, value }: Offered): string[] {
  const secrets = secretsIn(value, variable.type, secret);
  if (text !== undefined && secret) secrets.push(text);
  else if (text !== undefined) maskText(text, secrets);
  return secrets;
}

function echo(text: string | undefined): string {
  if (text === undefined) return '';
  const shown = excerpt(maskText(text));
  if (/^-?[\d.]+$/.test(shown)) return ` ${shown}`;
  return shown.includes('"') ? ` '${shown}'` : ` "${shown}"`;
}

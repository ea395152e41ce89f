import { issue, type EnvIssue } from '../issue.js';
import { excerpt } from '../printable.js';
import { maskText } from '../secrets/mask-text.js';
import { scrub, type IsName } from '../secrets/scrub.js';
import { isSecretName } from '../secrets/secret-name.js';
import { secretsOf, type VariableValue } from '../secrets/secrets-of.js';
import type { Rejection } from '../types/rejection.js';

/** What is known of a variable's value, which may have got no further than its text. */
interface Refused extends VariableValue {
  readonly variable: VariableValue['variable'] & { readonly path: string; readonly key: string };
  readonly source?: string;
}

interface RejectionContext {
  /** Secrets besides the variable's own that a message may quote. */
  readonly otherSecrets?: readonly string[];
  readonly isName?: IsName;
  /** A slip of the deployment, which explains the rejection better than the type can. */
  readonly cause?: string;
}

/** Words a rejection as an issue. This is the only place that echoes a value in an error. */
export function rejectionIssue(
  rejection: Rejection,
  refused: Refused,
  { otherSecrets = [], isName, cause }: RejectionContext = {},
): EnvIssue {
  const { variable, source, text } = refused;
  const { path, key } = variable;
  const { code = 'invalid', reason, hint, quotingHint, parts = [] } = rejection.details;
  if (code === 'definition') return issue(code, rejection.problem, { path, key, hint });

  const secrets = secretsOf(refused);
  const hiddenParts = parts.filter((part) => part.secret || isSecretName(part.name ?? ''));
  // A part of a text with a secret in it cannot be masked alone: the cut may run through the secret.
  const isHidden =
    refused.secret || hiddenParts.length > 0 || (parts.length > 0 && secrets.length > 0);
  const shown = isHidden || rejection.details.quiet ? undefined : (parts.at(-1)?.text ?? text);

  const labels = parts.map(({ label }) => label).reverse();
  const subject = labels.join(' of ') || 'value';
  const all = [...secrets, ...hiddenParts.map((part) => part.text), ...otherSecrets];
  const words = reason === undefined ? '' : `: ${scrub(reason, all, isName)}`;
  return issue(code, `${subject}${echo(shown)} ${rejection.problem} for ${key}${words}`, {
    path,
    key,
    source,
    hint: cause ?? (shown === undefined ? hint : (quotingHint ?? hint)),
  });
}

function echo(text: string | undefined): string {
  if (text === undefined) return '';
  const shown = excerpt(maskText(text));
  if (/^-?[\d.]+$/.test(shown)) return ` ${shown}`;
  return shown.includes('"') ? ` '${shown}'` : ` "${shown}"`;
}

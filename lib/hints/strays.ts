import { issue, type EnvIssue } from '../issue.js';
import { asPrefix } from '../plan/names.js';
import type { VariablePlan } from '../plan/plan.js';
import { showName } from '../sources/env-file.js';
import { referencesIn } from '../sources/expand.js';
import type { Layer } from '../sources/layer.js';
import { NearMisses } from './near-miss.js';
import type { Pass } from '../load/pass.js';

/** What shells, systems and package managers set. None of it is a typo of yours. */
const AMBIENT =
  /^(?:_|HOME|HOST|HOSTNAME|HOSTTYPE|PATH|PATHEXT|PWD|OLDPWD|USER|USERNAME|USERDOMAIN|USERPROFILE|LOGNAME|NAME|SHELL|SHLVL|TERM|COLORTERM|LANG|LANGUAGE|TZ|TMP|TEMP|TMPDIR|MAIL|PAGER|LESS|EDITOR|VISUAL|DISPLAY|COLUMNS|LINES|UID|EUID|GID|PPID|IFS|PS\d|OS|APPDATA|COMSPEC|CI|COLOR|NO_COLOR|INIT_CWD|NODE|NODE_(?:ENV|OPTIONS|PATH|VERSION)|(?:HTTPS?|ALL|NO)_PROXY|(?:LC|XDG|NPM|NVM|YARN|PNPM|KUBERNETES)_.*|SSH_(?:AUTH_SOCK|AGENT_PID|CLIENT|CONNECTION|TTY))$/i;

const MAX_NAME_LENGTH = 256;

/** A name that is set and that no class reads. */
interface Stray {
  /** The name, fit for a message. */
  readonly shown: string;
  readonly source: string;
  /** The unset variable that it is a near miss of. */
  readonly meant: string | undefined;
  /** Whether `strict` makes an issue of it. */
  readonly unknown: boolean;
}

/** Turns a pass's findings into issues, in the light of the names that are set and not read. */
export function explainFindings(pass: Pass): EnvIssue[] {
  const strays = findStrays(pass);
  const suggestion = ({ shown, source, meant }: Stray): string =>
    `${shown} is set (${source}). Did you mean ${meant}?`;

  const typos = new Map(strays.flatMap((stray) => (stray.meant ? [[stray.meant, stray]] : [])));
  const explained = new Set<Stray | undefined>();
  const issues = pass.findings.map((finding) => {
    if ('code' in finding) return finding;
    const typo = typos.get(finding.key);
    explained.add(typo);
    return missingIssue(finding, typo && suggestion(typo), pass);
  });

  for (const stray of strays) {
    const { shown, source, meant } = stray;
    if (stray.unknown) {
      const hint = meant && `Did you mean ${meant}?`;
      issues.push(
        issue('unknown', `${shown} is set, but no class reads it`, { key: shown, source, hint }),
      );
    } else if (meant && !explained.has(stray)) {
      pass.warnings.add(suggestion(stray));
    }
  }
  return issues;
}

function findStrays({ options, sources, catalog, unset }: Pass): Stray[] {
  // Listing the environment costs more than the rest of a load, so it is done only when needed.
  if (unset.length === 0 && !options.strict) return [];
  const prefix = asPrefix(options.prefix ?? '');
  const referenced = new Set(sources.layers.flatMap(referencesOf));
  const nearMisses = new NearMisses(
    unset.flatMap(({ key, sensitive }) => (sensitive ? [key, `${key}_FILE`] : [key])),
  );

  const strays = new Map<string, Stray>();
  for (const layer of sources.layers) {
    for (const name of layer.names()) {
      if (catalog.reads(name) || referenced.has(name) || name === 'NODE_ENV') continue;
      const isOurs = layer.dedicated || (prefix !== '' && name.startsWith(prefix));
      const unknown = isOurs && options.strict === true;
      const ambient = layer.kind === 'environment' && AMBIENT.test(name);
      const meant = ambient || name.length > MAX_NAME_LENGTH ? undefined : nearMisses.find(name);
      const entry = (unknown || meant) && !strays.get(name)?.unknown ? layer.get(name) : undefined;
      if (entry) {
        strays.set(name, { shown: showName(name, entry), source: entry.source, meant, unknown });
      }
    }
  }
  return [...strays.values()];
}

function referencesOf(layer: Layer): string[] {
  if (layer.kind !== 'file') return [];
  return layer.names().flatMap((name) => {
    const { form, text } = layer.get(name)!;
    return form ? referencesIn(text).filter((reference) => reference !== name) : [];
  });
}

function missingIssue(
  variable: VariablePlan,
  typo: string | undefined,
  { sources }: Pass,
): EnvIssue {
  const { path, key, options } = variable;
  const { layers, log } = sources;
  const empty = layers.map((layer) => layer.get(key)).find(Boolean);
  const hints = [
    typo,
    empty && `It is empty (${empty.source}), which counts as unset.`,
    options.description,
    options.example && `Example: ${key}=${options.example}`,
    options.devDefault !== undefined && 'Its devDefault needs NODE_ENV=development or test.',
    log.notFound.length > 0 && `Looked for and not found: ${log.notFound.join(', ')}`,
  ];
  const hint = hints.filter(Boolean).join('\n');
  return issue('missing', `missing required env var ${key}`, { path, key, hint });
}

// Mistakes by which another value wins than the one that was meant.
import type { VariablePlan } from '../plan/plan.js';
import type { Reading } from '../record/reading.js';
import type { LoadRecord } from '../record/record.js';
import type { Warning } from '../report/warning.js';
import { isShellsOwn } from '../sources/ambient.js';
import { copiesSoFar, isOurCopy } from '../sources/copies.js';
import { originOf, type Found } from '../sources/found.js';
import type { Layer } from '../sources/layer.js';
import type { Offer } from '../sources/precedence.js';

/** The mistake in a place that sets a variable to nothing, and so leaves it to a weaker one. */
export function passedOver({ variable, offers, found }: Reading): Warning | undefined {
  const winner = found?.offer;
  for (const offer of offers) {
    if (offer === winner) break;
    const text = whyNothing(offer, winner, variable);
    if (text) return { code: 'unused', text, name: offer.name, variable, explains: [variable.key] };
  }
  return undefined;
}

function whyNothing(
  { name, fileFor, entry, layer, rank }: Offer,
  winner: Offer | undefined,
  { default: fallback }: VariablePlan,
): string | undefined {
  const { form, source, text } = entry;
  const so = winner ? `so the value in ${originOf(winner)} is used` : 'which counts as unset';
  if (form === 'directory') {
    return `${name} (${source}) is a directory, ${so}. Docker makes one where the file to mount does not exist.`;
  }
  if (fileFor && !text.includes('${')) {
    return `${name} (${source}) names an empty file, ${so}. Write the secret into it.`;
  }
  if (form === 'path' && (winner || fallback !== undefined)) {
    return `${name} (${source}) is an empty file, ${so}. Write the secret into it.`;
  }
  // A blank that is left from .env.example, beside a mount or a configuration file, is no mistake.
  const isSurprising = winner?.layer.kind === 'file' || (layer.shape && winner?.layer.shape);
  if (text !== '' || !winner || !isSurprising || winner.rank === rank) return undefined;
  return `${name} (${source}) is empty, which counts as unset, ${so}. Give it a value, or give the field allowEmpty: true.`;
}

/** A value that another loader has copied from `.env`, where we would give `ours`. */
export function foreignCopy({ offers, found }: Reading, ours: Found): string | undefined {
  const { name, layer, entry } = found!.offer;
  const original = offers.find(
    (offer) =>
      offer.name === name && offer.layer.kind === 'file' && isLoadersCopy(entry.text, offer, layer),
  );
  if (!original) return undefined;
  const effect =
    ours.offer === original
      ? 'that reads its #, $ or backslash in another way'
      : `that overrules ${originOf(ours.offer)}`;
  return `${name} (environment) is a copy of ${original.entry.source} ${effect}. ConfigModule.forRoot(), dotenv and node --env-file make such copies. Remove that loader, or give ConfigModule ignoreEnvFile: true and this module populateProcessEnv: true.`;
}

/** Whether dotenv, Node or dotenv-expand would make `text` of a line. */
function isLoadersCopy(text: string, { entry, layer }: Offer, environment: Layer): boolean {
  const { form, text: written } = entry;
  let theirs = written;
  if (form === 'unquoted') theirs = written.replace(/#.*/s, '').trim();
  if (form === 'double-quoted') theirs = written.replaceAll('\\n', '\n').replaceAll('\\r', '\r');
  if (text === theirs && (theirs !== written || /\\|\$\{/.test(written))) return true;

  const expanded = theirs
    .replace(/(?<!\\)\$\{?(\w+)\}?/g, (_, name: string) => environment.get(name)?.text ?? '')
    .replaceAll('\\$', '$');
  // An equal value may have been set by hand. A loader would have set all the others too.
  const areAllCopied = (): boolean => [...layer.names()].every((name) => environment.get(name));
  return (text === theirs || text === expanded) && areAllCopied();
}

/** `user: app` in a file, which loses to the `USER` that every shell sets. */
export function shellWins({ offers, found }: Reading): string | undefined {
  const { name, layer, entry } = found!.offer;
  if (offers.length < 2 || layer.kind !== 'environment' || !isShellsOwn(name)) return undefined;
  const lost = offers.find((offer) => offer.layer.kind !== 'environment' && offer.entry.text);
  if (!lost || lost.entry.text === entry.text) return undefined;
  return `${name} (environment) is set by the shell or the system, and overrules ${originOf(lost)}. Give the field another name, or its class a prefix.`;
}

/** `DB_PASSWORD` and `dbPassword` in one store. */
export function rivalKey({ variable, found, source }: Reading): Warning {
  const { name, entry } = found!.offer;
  const text = `${name} (${source}) overrules ${entry.rival}, which would serve it too. Remove one of the two.`;
  return { code: 'overruled', text, name, variable };
}

/** A load that lacks the files of the one that has populated `process.env`, and so gets other values. */
export function ignoredCopies({ readings, options }: LoadRecord): Warning[] {
  if (options.populateProcessEnv || options.env || !copiesSoFar()?.size) return [];
  return readings.flatMap(({ variable, text: own, value, status }) => {
    const name = variable.names.find((one) => process.env[one] && isOurCopy(one, process.env[one]));
    const wasRead = ['ok', 'unset', 'missing'].includes(status);
    if (!name || !wasRead || [own, String(value)].includes(process.env[name])) return [];
    const text = `${name} has another value in process.env, but only as a copy by populateProcessEnv, which no load reads. If this load is to get it, give it the same envFilePath.`;
    return { code: 'overruled' as const, text, name, variable, explains: [variable.key] };
  });
}

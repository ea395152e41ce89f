import { existsSync } from 'node:fs';
import { readValueFile } from '../disk/decode.js';
import { FileFailure } from '../disk/read-file.js';
import { printable } from '../printable.js';
import { Unreadable } from './layer.js';

/** Reads a file of `secretsDir`, or the one that `NAME_FILE` names. */
export function readSecretFile(path: string): string {
  const content = readValueFile(path);
  if (!(content instanceof FileFailure)) return content;
  // People put the secret itself in NAME_FILE, so only what starts in a real directory is shown.
  const directory = /^(?:[A-Za-z]:)?[/\\]?[\w.-]+[/\\]/.exec(path)?.[0];
  const shown = directory && existsSync(directory) ? printable(path.slice(0, 200)) : 'its file';
  throw new Unreadable(`cannot be read from ${shown}: ${content.reason}`);
}

import { readValueFile } from '../disk/decode.js';
import { exists, FileFailure } from '../disk/read-file.js';
import { printable } from '../printable.js';
import { Unreadable } from './layer.js';
import type { Offer } from './precedence.js';

/** Reads the files of `secretsDir`, and those that `NAME_FILE` names. Each is read once. */
export class SecretFiles {
  readonly #contents = new Map<string, string | FileFailure>();

  /** The value of an offer whose `text` is a path. */
  read(offer: Offer, text: string): string {
    const { name, fileFor, entry, layer } = offer;
    const rival = fileFor === undefined ? undefined : layer.get(fileFor);
    if (rival?.text) {
      const at = { name: fileFor!, source: rival.source };
      throw new Unreadable(`and ${name} are both set`, 'Keep one of the two.', at);
    }
    const value = entry.form === 'path' ? this.#content(text, offer) : text;
    return fileFor && value !== '' ? this.#content(value.trim(), offer) : value;
  }

  #content(path: string, { name, entry: { source } }: Offer): string {
    if (!this.#contents.has(path)) this.#contents.set(path, readValueFile(path));
    const content = this.#contents.get(path)!;
    if (!(content instanceof FileFailure)) return content;
    // People put the secret itself in NAME_FILE, so only what starts in a real directory is shown.
    const directory = /^(?:[A-Za-z]:)?[/\\]?[\w.-]+[/\\]/.exec(path)?.[0];
    const shown = directory && exists(directory) ? printable(path.slice(0, 200)) : 'its file';
    const problem = `cannot be read from ${shown}: ${content.reason}`;
    throw new Unreadable(problem, undefined, { name, source });
  }
}

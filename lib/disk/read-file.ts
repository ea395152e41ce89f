import { closeSync, existsSync, openSync, readSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { MAX_FILE_BYTES } from '../limits.js';
import { tryOr } from '../objects.js';

const CHUNK_BYTES = 64 * 1024;

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'it does not exist',
  EISDIR: 'it is a directory',
  ENOTDIR: 'a file stands where a directory should be',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  ERR_ACCESS_DENIED: "Node's permission model denies it; add it to --allow-fs-read",
  EFBIG: 'it is larger than the limit of 16 MiB',
  EILSEQ: 'it is not UTF-8 text',
};

/** Why a file could not be read. Node's own message quotes the path, which may be a pasted secret. */
export class FileFailure {
  readonly code: string;
  readonly reason: string;

  constructor(error: unknown) {
    this.code = (error as NodeJS.ErrnoException).code ?? 'EIO';
    this.reason = REASONS[this.code] ?? `the system answered ${this.code}`;
  }
}

/** The hint for a relative path that was not found. */
export function whereFrom(path: string, { code }: FileFailure): string | undefined {
  if (code !== 'ENOENT' || isAbsolute(path)) return undefined;
  return `A relative path starts from the working directory, ${process.cwd()}.`;
}

/** Under Node's permission model `existsSync` throws, and what cannot be seen is not there. */
export function exists(path: string): boolean {
  return tryOr(() => existsSync(path), false);
}

/** Reads in chunks, because a named pipe has no size and a device may have no end. */
export function readFile(path: string): Buffer | FileFailure {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    const chunks: Buffer[] = [];
    const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
    for (let total = 0; total <= MAX_FILE_BYTES;) {
      const length = readSync(descriptor, chunk);
      if (length === 0) return Buffer.concat(chunks);
      chunks.push(Buffer.from(chunk.subarray(0, length)));
      total += length;
    }
    return new FileFailure({ code: 'EFBIG' });
  } catch (error) {
    return new FileFailure(error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

import { readValueFile } from '../disk/decode.js';
import { FileFailure, readFile, whereFrom } from '../disk/read-file.js';
import { base64 } from './base64.js';
import type { EnvType, TypeContext, TypeLike, ValueOf } from './env-type.js';
import { reject, within } from './rejection.js';
import { toType } from './to-type.js';

/** A path. It gives the file's bytes, or its text as `inner` reads it. The content is never shown. */
export function file(): EnvType<Buffer>;
export function file<Inner extends TypeLike>(inner: Inner): EnvType<ValueOf<Inner>>;
export function file(...given: [TypeLike?]): EnvType<unknown> {
  if (given.length === 0) {
    const parse = (path: string, context: TypeContext): Buffer => read(readFile, path, context);
    return { ...base64(), name: 'file', readsFile: true, parse };
  }
  const inner = toType(given[0]!);
  return {
    ...inner,
    name: `file of ${inner.name}`,
    choices: undefined,
    takes: undefined,
    readsFile: true,
    parse(path, context) {
      const text = read(readValueFile, path, context);
      return within({ label: "the file's content", text, secret: true }, () =>
        inner.parse(text, context),
      );
    },
  };
}

function read<T>(reader: (path: string) => T | FileFailure, path: string, context: TypeContext): T {
  const content = context.settle(reader, path, () => reader(path.trim()));
  if (content instanceof FileFailure) {
    reject(`names a file that cannot be read (${content.reason})`, whereFrom(path.trim(), content));
  }
  return content;
}

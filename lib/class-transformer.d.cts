export function classTransformer(): typeof import('class-transformer');

/** `Transform`, with as little else loaded as can be. */
export function transformDecorator(): typeof import('class-transformer').Transform;

/** Its store of metadata, if something else has loaded it. */
export function loadedStorage():
  | { findTransformMetadatas(target: object, field: string, direction: number): unknown[] }
  | undefined;

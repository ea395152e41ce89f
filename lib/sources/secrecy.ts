import type { Reference } from './found.js';
import type { Offer } from './precedence.js';

/** A value is a secret if its source says so, or if a secret or a secret's fallback went into it. */
export function isSecretOffer(
  { entry, fileFor }: Offer,
  references: readonly Reference[],
): boolean {
  if (entry.secret || fileFor !== undefined) return true;
  return references.some(({ wanted, found }) => wanted.sensitive || found?.secret);
}

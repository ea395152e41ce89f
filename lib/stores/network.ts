/** The system's word for a failed connection, as in `ECONNREFUSED`. `fetch` keeps it in a cause. */
export function codeOf(error: unknown): string | undefined {
  const { code, cause } = Object(error) as NodeJS.ErrnoException;
  const found = code ?? (Object(cause) as NodeJS.ErrnoException).code;
  return typeof found === 'string' && /^[A-Z][A-Z_]+$/.test(found) ? found : undefined;
}

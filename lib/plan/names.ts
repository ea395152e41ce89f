/** `databaseURL` gives `DATABASE_URL`, `s3Bucket` gives `S3_BUCKET`, `allowedIPs` gives `ALLOWED_IPS`. */
export function screamingSnakeCase(field: string): string {
  if (field === field.toUpperCase()) return field;
  return field
    .replace(/-|(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z](?!s(?![a-z]))[a-z])/g, '_')
    .toUpperCase();
}

/** A prefix that ends in a letter or a digit gets `_` added. */
export function asPrefix(prefix: string): string {
  return prefix && /[a-z\d]$/i.test(prefix) ? `${prefix}_` : prefix;
}

/** What a map may call a member. */
export const MEMBER_NAME = /^[a-z\d][\w.-]*$/i;

/** A member's name or a store's key, spelt as in a variable: `corp-sso` gives `CORP_SSO`. */
export function asName(key: string): string {
  return key.toUpperCase().replace(/[./-]/g, '_');
}

const FILE = '_FILE';

/** The variable that may name a file with the value of `name`. */
export function fileNameOf(name: string): string {
  return name + FILE;
}

/** The reverse of `fileNameOf`. */
export function ownerOfFileName(name: string): string | undefined {
  return name.endsWith(FILE) ? name.slice(0, -FILE.length) : undefined;
}

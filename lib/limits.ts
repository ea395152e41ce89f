/** The largest file that is read: a `.env` or configuration file, a secret, or the target of `t.file`. */
export const MAX_FILE_BYTES = 16 * 1024 * 1024;

/** The longest text that `${NAME}` references may build. */
export const MAX_EXPANDED_LENGTH = 1024 * 1024;

/** How deep references and JSON may nest. */
export const MAX_DEPTH = 64;

/** Past this length a secret holds most short words by chance, and is searched as a document. */
export const LARGE_SECRET = 4096;

/** How many problems of one file are listed. A file of another kind would fill the report. */
export const MAX_PROBLEMS = 20;

/** How many unread keys of one file are listed. */
export const MAX_UNREAD_KEYS = 1000;

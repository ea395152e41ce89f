const AMBIENT =
  /^(?:_|HOME|HOST|HOSTNAME|HOSTTYPE|PATH|PATHEXT|PWD|OLDPWD|USER|USERNAME|USERDOMAIN|USERPROFILE|LOGNAME|NAME|SHELL|SHLVL|TERM|COLORTERM|LANG|LANGUAGE|TZ|TMP|TEMP|TMPDIR|MAIL|PAGER|LESS|EDITOR|VISUAL|DISPLAY|COLUMNS|LINES|UID|EUID|GID|PPID|IFS|PS\d|OS|APPDATA|COMSPEC|CI|COLOR|NO_COLOR|INIT_CWD|SSL_CERT_FILE|NODE|NODE_(?:ENV|OPTIONS|PATH|VERSION)|(?:HTTPS?|ALL|NO)_PROXY|(?:LC|XDG|NPM|NVM|YARN|PNPM|KUBERNETES)_.*|SSH_(?:AUTH_SOCK|AGENT_PID|CLIENT|CONNECTION|TTY))$/i;

/** Whether shells, systems or package managers set this name, for reasons of their own. */
export function isAmbient(name: string): boolean {
  return AMBIENT.test(name);
}

/** Those of them that say who and where the process is, and that nobody sets for an app. */
export function isShellsOwn(name: string): boolean {
  return /^(?:HOSTNAME|USER|USERNAME|LOGNAME|HOME|PATH|PWD|SHELL|TERM|LANG|LANGUAGE|MAIL|EDITOR|OS)$/.test(
    name,
  );
}

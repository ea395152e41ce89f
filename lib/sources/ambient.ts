import type { Layer } from './layer.js';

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

const NODES_OWN =
  /^(?:TZ|UV_THREADPOOL_SIZE|FORCE_COLOR|NO_COLOR|OPENSSL_CONF|SSL_CERT_(?:DIR|FILE)|(?:HTTPS?|NO)_PROXY|(?:https?|no)_proxy|NODE_(?:OPTIONS|PATH|DEBUG(?:_NATIVE)?|EXTRA_CA_CERTS|ICU_DATA|NO_WARNINGS|DISABLE_(?:COLORS|COMPILE_CACHE)|COMPILE_CACHE(?:_PORTABLE)?|PENDING_(?:DEPRECATION|PIPE_INSTANCES)|PRESERVE_SYMLINKS|REDIRECT_WARNINGS|REPL_(?:HISTORY|EXTERNAL_MODULE)|SKIP_PLATFORM_CHECK|TEST_CONTEXT|TLS_REJECT_UNAUTHORIZED|USE_(?:ENV_PROXY|SYSTEM_CA)|V8_COVERAGE))$/;

/** Whether Node itself reads this name, as its manual lists them. */
export function isReadByNode(name: string): boolean {
  return NODES_OWN.test(name);
}

const PM2_SETTINGS =
  /^(?:namespace|instances|instance_var|env(?:_[a-z]+)?|status|cwd|args|watch|time|automation|auto(?:re)?start|exec_mode|node_(?:args|version)|(?:merge|disable)_logs|log_(?:type|date_format)|(?:kill|listen)_timeout|wait_ready|min_uptime|max_(?:restarts|memory_restart)|restart_(?:time|delay)|cron_restart|exit_code|created_at|unique_id|pm_[a-z_]+)$/;

/** Whether a name in the environment is there for the system, Node or pm2, and not for the app. */
export function isSetForOthers(name: string, environment: Layer): boolean {
  if (name === 'version') return environment.get('pm_id') !== undefined;
  return isAmbient(name) || isReadByNode(name) || PM2_SETTINGS.test(name);
}

import { decode, NOT_UTF8, unixLines } from '../disk/decode.js';
import { FileFailure, readFile, whereFrom } from '../disk/read-file.js';
import type { SourceLog } from '../sources/layer.js';
import type { ConfigFile, Overlay } from '../sources/sources.js';
import { loadYaml } from '../yaml.cjs';
import { NO_ROOM } from './heap.js';
import { jsonTree } from './json-tree.js';
import { layOver } from './overlay.js';
import { parsedTree } from './parsed-tree.js';
import { NULL, Refusal, treeOf, type Tree } from './tree.js';
import { yamlTree } from './yaml-tree.js';

export interface ConfigFileOptions {
  /** Makes an issue of a file that does not exist, which is otherwise skipped. */
  required?: boolean;
  /** The parser of a format other than YAML and JSON. It gives an object. */
  parse?: (text: string) => unknown;
}

/** Formats that YAML would take for one long word, or worse. */
const OTHER_FORMAT = /\.(toml|ini|properties|xml|json5|jsonc|env|[cm]?[jt]s)$/i;

/**
 * A YAML or JSON file that has the shape of the classes, for the `files` option. It is read when
 * they load, and variables win over it. Its path may have references: `config/${NODE_ENV}.yaml`.
 *
 * @example
 * EnvConfigModule.forRoot([AppConfig], { files: [configFile('config/default.yaml')] });
 */
export function configFile(path: string, options: ConfigFileOptions = {}): ConfigFile {
  const at = (real: string, shown: string): ConfigFile => ({
    path: shown,
    open: (log) => open(real, shown, options, log),
    at,
  });
  return at(path, path);
}

function open(
  real: string,
  path: string,
  { required, parse }: ConfigFileOptions,
  log: SourceLog,
): Overlay | undefined {
  const fail = (message: string, hint?: string): undefined =>
    void log.fail(String(path), message, hint);
  if (typeof real !== 'string' || real === '') return fail('configFile was given no path');

  const bytes = readFile(real);
  if (bytes instanceof FileFailure) {
    if (bytes.code === 'ENOENT' && !required) return void log.notFound.push(path);
    return fail(`cannot read the configuration file: ${bytes.reason}`, whereFrom(real, bytes));
  }
  const { text, damaged } = decode(bytes);
  if (text.includes('\0')) {
    return fail('the configuration file has NUL bytes, so it is not text', 'Save it as UTF-8.');
  }
  if (!parse && OTHER_FORMAT.test(real)) {
    const hint = "Give its format's parser: configFile(path, { parse }).";
    return fail('the configuration file is not YAML or JSON', hint);
  }
  const format = parse ? 'other' : /\.json$/i.test(real) ? 'json' : 'yaml';
  const yaml = format === 'yaml' ? loadYaml() : undefined;
  if (format === 'yaml' && !yaml) {
    const message = 'a YAML file needs the yaml package, which is not installed';
    return fail(message, 'Run npm install yaml.');
  }
  const content = unixLines(text);
  let tree: Tree;
  try {
    if (parse) tree = parsedTree(content, parse);
    else tree = yaml ? yamlTree(yaml, content) : jsonTree(content);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    if (error.problem === NO_ROOM) return fail(NO_ROOM.message, NO_ROOM.hint);
    tree = { problems: [error.problem], isWhole: false };
  }
  // In some code pages, a byte of a letter is a backslash or a quote.
  if (damaged && !tree.isWhole) return fail(`the configuration file ${NOT_UTF8}`);
  const file = { path, format, content, damaged, tree } as const;
  return (plans, taken) => {
    try {
      return layOver(file, plans, taken);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      // Its groups would fill the heap, so it gives nothing.
      fail(error.problem.message, error.problem.hint);
      return layOver({ ...file, tree: treeOf(NULL) }, plans, taken);
    }
  };
}

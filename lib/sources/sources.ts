import { toArray } from '../objects.js';
import type { FieldPlan, RootPlan } from '../plan/plan.js';
import { copiesSoFar, type Copy } from './copies.js';
import { envFileLayer, envFilesOf, type EnvFile } from './env-file.js';
import { SourceLog, type Layer } from './layer.js';
import { expandPath } from './path.js';
import { environmentLayer, type EnvLookup, type EnvRecord } from './record-layer.js';
import { answerLayer, askStores, isByName, type Answer, type EnvSource } from './remote.js';
import { Resolver, type ResolverOptions } from './resolver.js';
import { SecretFiles } from './secret-file.js';
import { secretsDirLayer } from './secrets-dir.js';

/** A YAML or JSON file, as `configFile` of `nestjs-envconfig/files` makes it. */
export interface ConfigFile {
  readonly path: string;
  /** For the loader: reads the file. */
  open(log: SourceLog): Overlay | undefined;
  /** For the loader: the same file at the path that its references give, which reports show as `shown`. */
  at?(path: string, shown: string): ConfigFile;
}

/** Lays a file over the plans. `taken` has the lists that an earlier file gave, and the groups that it turned off. */
export type Overlay = (plans: readonly RootPlan[], taken: Set<FieldPlan>) => Layer;

/** Where values come from. They are listed in their order of precedence. */
export interface SourceOptions {
  /** In place of `process.env`. Given this, no `.env` file is read unless it is named. */
  env?: EnvRecord | EnvLookup;
  /** Remote stores, asked side by side. The earlier one wins. */
  sources?: readonly EnvSource[];
  /** How long each of `sources` may take, in milliseconds. The default is 30 seconds. */
  sourceTimeout?: number;
  /** Directories with one file a variable. The earlier one wins. */
  secretsDir?: string | readonly string[];
  /**
   * The `.env` files. The earlier one wins. The default is `.env` in the working directory. A path may
   * have references, which see the listed files that have none: `['.env.${APP_ENV:-dev}', '.env']`.
   */
  envFilePath?: EnvFile | readonly EnvFile[] | false;
  /** Files that have the shape of the classes, from `configFile`. The earlier one wins. */
  files?: readonly ConfigFile[];
  /** Whether `${NAME}` expands in `.env` files, in `files`, and in the paths of both. The default is `true`. */
  expandVariables?: boolean;
}

/** What a command or a test adds to the options. */
export interface Opening {
  /** A layer that wins over all others. */
  readonly topLayer?: Layer;
  /** Variables that are taken on trust, and not read. */
  readonly assumed?: readonly string[];
}

/** The sources, read once. Any number of loads may use them. */
export class Sources {
  readonly log = new SourceLog();
  /** What `populateProcessEnv` has written from them. */
  readonly copied = new Map<string, Copy>();
  /** Each store's first answer, and a layer for each time that it was asked. */
  readonly #stores: { readonly answer: Answer; readonly layers: (Layer | undefined)[] }[];
  readonly #local: (Layer | undefined)[] = [];
  readonly #overlays: Overlay[];
  readonly #asked: Set<string>;
  readonly #resolverOptions: ResolverOptions;

  /** The stores have been asked already, as a file's path may refer to what they have. */
  constructor(
    private readonly options: SourceOptions,
    private readonly opening: Opening = {},
    answers: readonly Answer[] = [],
  ) {
    const { log } = this;
    this.#resolverOptions = {
      expand: options.expandVariables ?? true,
      assumed: opening.assumed ?? [],
      secretFiles: new SecretFiles(),
    };
    this.#asked = new Set(answers[0]?.names);
    this.#stores = answers.map((answer) => ({ answer, layers: [answerLayer(answer, log)] }));
    for (const path of toArray(options.secretsDir)) this.#local.push(secretsDirLayer(path, log));
    this.#openEnvFiles();
    this.#overlays = toArray(options.files).flatMap((file) => this.#openConfigFile(file) ?? []);
  }

  /** Reads the files again, and keeps the first answers of the stores. */
  reopened(opening: Opening): Sources {
    const answers = this.#stores.map(({ answer }) => answer);
    return new Sources(this.options, opening, answers);
  }

  /** Asks each store that answers name by name for those names that are new. It tells if it did. */
  *extendTo(names: readonly string[], canWait: boolean): Generator<Promise<unknown>, boolean> {
    const more = names.filter((name) => !this.#asked.has(name));
    const stores = this.#stores.filter(({ answer, layers }) => layers[0] && isByName(answer));
    if (more.length === 0 || stores.length === 0) return false;
    for (const name of more) this.#asked.add(name);
    const sources = stores.map(({ answer }) => answer.source);
    const { round } = stores[0]!.answer;
    const answers = yield* askStores(sources, more, canWait, this.options.sourceTimeout, round);
    stores.forEach(({ layers }, at) => layers.push(answerLayer(answers[at]!, this.log)));
    return true;
  }

  /** For one load. It reads the environment as it is now, unless it is given that of an earlier load. */
  resolverFor(plans: readonly RootPlan[], environment?: Layer): Resolver {
    const taken = new Set<FieldPlan>();
    const files = this.#overlays.map((overlay) => overlay(plans, taken));
    return this.#resolver(plans, files, environment);
  }

  /** What `populateProcessEnv` has written, for this load or another, is no part of it. */
  environment(): Layer {
    const env = this.options.env ?? process.env;
    return environmentLayer(env, env === process.env ? copiesSoFar() : undefined);
  }

  /** A resolver over the sources that are open so far, in their order of precedence, and then `more`. */
  #resolver(
    plans: readonly RootPlan[],
    more: readonly (Layer | undefined)[],
    environment = this.environment(),
  ): Resolver {
    const stores = this.#stores.flatMap(({ layers }) => layers);
    const all = [this.opening.topLayer, environment, ...stores, ...this.#local, ...more];
    const layers = all.filter((layer) => layer !== undefined);
    return new Resolver(plans, layers, this.log, this.#resolverOptions);
  }

  /** Those whose paths have no reference come first, so that `.env` can name the stage. */
  #openEnvFiles(): void {
    const files = envFilesOf(this.options);
    const plain = files.map((file) =>
      this.#hasReferences(file.path) ? undefined : envFileLayer(file, this.log),
    );
    const layers = files.map((file, index) => {
      if (!this.#hasReferences(file.path)) return plain[index];
      const path = expandPath(file.path, this.#resolver([], plain), !file.required);
      return path && envFileLayer({ ...file, ...path }, this.log);
    });
    this.#local.push(...layers);
  }

  #openConfigFile(file: ConfigFile): Overlay | undefined {
    if (typeof file?.open !== 'function') {
      const message = 'an entry of the files option was not made by configFile';
      const hint =
        "Write files: [configFile('config.yaml')], with configFile from nestjs-envconfig/files.";
      return void this.log.fail('files', message, hint);
    }
    if (this.#hasReferences(file.path)) {
      const expanded = expandPath(file.path, this.#resolver([], []));
      if (!expanded) return undefined;
      file = file.at?.(expanded.path, expanded.shown) ?? file;
    }
    this.log.files.push(file.path);
    return file.open(this.log);
  }

  #hasReferences(path: unknown): boolean {
    return this.options.expandVariables !== false && String(path).includes('${');
  }
}

import { toArray } from '../objects.js';
import type { ListPlan, RootPlan } from '../plan/plan.js';
import { envFileLayer, type EnvFile } from './env-file.js';
import { SourceLog, type Layer } from './layer.js';
import { environmentLayer, type EnvLookup, type EnvRecord } from './record-layer.js';
import { answerLayer, type Answer, type EnvSource } from './remote.js';
import { secretsDirLayer } from './secrets-dir.js';

/** A YAML or JSON file, as `configFile` of `nestjs-envconfig/files` makes it. */
export interface ConfigFile {
  readonly path: string;
  /** For the loader: reads the file. */
  open(log: SourceLog): Overlay | undefined;
}

/** Lays a file over the plans. The lists that are `taken` come from an earlier file. */
export type Overlay = (plans: readonly RootPlan[], taken: Set<ListPlan>) => Layer;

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
  /** The `.env` files. The earlier one wins. The default is `.env` in the working directory. */
  envFilePath?: EnvFile | readonly EnvFile[] | false;
  /** Files that have the shape of the classes, from `configFile`. The earlier one wins. */
  files?: readonly ConfigFile[];
}

/** The sources, read once. Any number of loads may use them. */
export interface Sources {
  readonly log: SourceLog;
  /** The layers of one load. The first to have a value wins. */
  layersFor(plans: readonly RootPlan[]): Layer[];
}

/** Stacks the sources in their order of precedence. `answers` are those of `options.sources`. */
export function openSources(options: SourceOptions, answers: readonly Answer[]): Sources {
  const log = new SourceLog();
  const named = [
    ...answers.map((answer) => answerLayer(answer, log)),
    ...toArray(options.secretsDir).map((directory) => secretsDirLayer(directory, log)),
    ...envFiles(options).map((file) => envFileLayer(file, log)),
  ].filter((layer) => layer !== undefined);
  const overlays = toArray(options.files).flatMap((file) => openFile(file, log) ?? []);

  return {
    log,
    layersFor(plans) {
      const taken = new Set<ListPlan>();
      const shaped = overlays.map((overlay) => overlay(plans, taken));
      return [environmentLayer(options.env ?? undefined), ...named, ...shaped];
    },
  };
}

function envFiles({ env, envFilePath }: SourceOptions): readonly (EnvFile | undefined)[] {
  if (envFilePath === undefined) return env ? [] : [undefined];
  return envFilePath === false ? [] : toArray(envFilePath);
}

function openFile(file: ConfigFile, log: SourceLog): Overlay | undefined {
  if (typeof file?.open === 'function') return file.open(log);
  const hint =
    "Write files: [configFile('config.yaml')], with configFile from nestjs-envconfig/files.";
  log.fail('files', 'an entry of the files option was not made by configFile', hint);
  return undefined;
}

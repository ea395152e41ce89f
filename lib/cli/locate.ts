// Which file holds the app's root module, and which tsconfig builds it.
import { readFileSync, statSync } from 'node:fs';
import { basename, dirname, extname, join, relative, resolve } from 'node:path';
import { exists } from '../disk/read-file.js';
import { UsageError } from './usage.js';

export interface Target {
  readonly file: string;
  /** The one that `nest-cli.json` names, if it does. */
  readonly tsconfig?: string;
}

/** `nest-cli.json`, or one of its `projects`. */
interface NestProject {
  type?: string;
  sourceRoot?: string;
  entryFile?: string;
  compilerOptions?: { tsConfigPath?: string; builder?: { options?: { configPath?: string } } };
  projects?: Record<string, NestProject>;
}

/** The call that starts an app, and the module that it is given. */
const STARTS_APP =
  /Factory\)?\s*\.\s*(?:create\w*|run\w*)\s*(?:<[^(]*>)?\)?\(\s*(?:\w+\.)??(\w+)(?:\.[a-z]|\s*[,)])/;

export function locate(file: string | undefined, project: string | undefined): Target {
  if (file === undefined) return targetOf(projectOf(project));
  if (project !== undefined) throw new UsageError('Give a module or --project, and not both.');
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) {
    throw new UsageError(
      `${file} is not a file. Name a source, as in src/app.module.ts, or name none in a Nest project. Build the app first only if you name a compiled file.`,
    );
  }
  const workspace = readWorkspace();
  const owner = [...Object.values(workspace?.projects ?? {}), workspace].find(
    (candidate) => candidate && !relative(candidate.sourceRoot ?? 'src', file).startsWith('..'),
  );
  refuseEntryFile(file, owner ?? workspace);
  return { file, tsconfig: owner && tsconfigOf(owner) };
}

function readWorkspace(): NestProject | undefined {
  const path = ['nest-cli.json', '.nest-cli.json'].find(exists);
  if (!path) return undefined;
  try {
    return JSON.parse(readFileSync(path, 'utf8').replace(/^\ufeff/, '')) as NestProject;
  } catch {
    throw new UsageError(`${path} is not valid JSON.`);
  }
}

function projectOf(name: string | undefined): NestProject {
  const workspace = readWorkspace();
  if (!workspace) {
    throw new UsageError(
      'There is no nest-cli.json here. Name a module, as in: check src/app.module.ts',
    );
  }
  if (name === undefined) return workspace;
  const { projects = {}, compilerOptions } = workspace;
  const apps = Object.keys(projects).filter((key) => projects[key]!.type !== 'library');
  if (!apps.includes(name)) {
    const choices = apps.length > 0 ? `The apps are ${apps.join(', ')}.` : 'It has no projects.';
    throw new UsageError(`nest-cli.json has no app ${name}. ${choices}`);
  }
  const project = projects[name]!;
  return { ...project, compilerOptions: { ...compilerOptions, ...project.compilerOptions } };
}

function targetOf(project: NestProject): Target {
  const file = rootModuleOf(project);
  if (file) return { file, tsconfig: tsconfigOf(project) };
  throw new UsageError(
    `No root module was found in ${project.sourceRoot ?? 'src'}. Name a module, as in: check src/app.module.ts`,
  );
}

/** The module that the entry file starts, found by reading that file and not by running it. */
function rootModuleOf({ sourceRoot = 'src', entryFile = 'main' }: NestProject): string | undefined {
  const entry = join(sourceRoot, `${entryFile}.ts`);
  const usual = ['app', basename(dirname(resolve(sourceRoot)))].map((name) =>
    join(sourceRoot, `${name}.module.ts`),
  );
  return (exists(entry) ? moduleStartedBy(entry) : undefined) ?? usual.find(exists);
}

function moduleStartedBy(entry: string): string | undefined {
  const code = readFileSync(entry, 'utf8');
  const name = STARTS_APP.exec(code)?.[1];
  const imports = code.matchAll(/import\s([^;'"]*?)from\s*['"](\.[^'"]*)['"]/g);
  const specifier = [...imports].find(([, names]) => names!.split(/\W+/).includes(name!))?.[2];
  if (!specifier) return undefined;
  const stem = join(dirname(entry), specifier.replace(/\.[cm]?[jt]s$/, ''));
  return [stem + extname(entry), join(stem, `index${extname(entry)}`)].find(exists);
}

function tsconfigOf({ compilerOptions }: NestProject): string | undefined {
  const byBuilder = compilerOptions?.builder?.options?.configPath;
  return compilerOptions?.tsConfigPath ?? (byBuilder?.endsWith('.json') ? byBuilder : undefined);
}

/** Importing the entry file would start the app. */
function refuseEntryFile(file: string, project: NestProject | undefined): void {
  const code = readFileSync(file, 'utf8');
  const starts = /(?:Nest|Command)Factory\b[^]*?\.\s*(?:create|run)/.test(code);
  const isMain = basename(file, extname(file)) === (project?.entryFile ?? 'main');
  const isEntry = isMain
    ? starts || !code.includes('nestjs-envconfig')
    : starts && !/\bexports?\b/.test(code.replace(/.*__esModule.*|export \{\};?/g, ''));
  if (!isEntry) return;

  const beside = join(dirname(file), `app.module${extname(file)}`);
  const module =
    moduleStartedBy(file) ?? (exists(beside) ? beside : project && rootModuleOf(project));
  throw new UsageError(
    `${file} starts the app, and is not run. Name the file of the root module: ${module ?? 'src/app.module.ts, or the like'}`,
  );
}

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { projectWith } from '../support/files.js';

const SOURCE = `
import { Env, EnvConfigModule, EnvPrefix, Nested, NestedList, loadConfig, selectConfig, t } from 'nestjs-envconfig';
import { overrideEnv } from 'nestjs-envconfig/testing';
@EnvPrefix('A') class Db { @Env() host!: string; @Env('B', { type: t.secret() }) key: unknown }
class App { @Nested(Db) db!: Db; @NestedList(Db) all!: Db[] }
selectConfig(EnvConfigModule.forRoot([App]), App);
loadConfig(App);
overrideEnv(undefined!, {});`;

const file = join(projectWith({ 'main.ts': SOURCE }), 'main.ts');
const service = ts.createLanguageService({
  ...ts.sys,
  useCaseSensitiveFileNames: () => true,
  getCompilationSettings: () => ({
    module: ts.ModuleKind.NodeNext,
    experimentalDecorators: true,
    types: [],
  }),
  getScriptFileNames: () => [file],
  getScriptVersion: () => '1',
  getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(readFileSync(name, 'utf8')),
  getDefaultLibFileName: ts.getDefaultLibFilePath,
});

it.each([
  ['Env()', 'timeout!: number;'],
  ["Env('B'", 'port = 3000;'],
  ['EnvPrefix(', 'class DatabaseConfig {}'],
  ['Nested(', 'smtp?: SmtpConfig;'],
  ['NestedList(', 'Upstream[];'],
  ['t.secret', 't.duration()'],
  ['secret()', 'Secret<number>;'],
  ['forRoot(', 'EnvConfigModule.forRoot([AppConfig]'],
  ['selectConfig(', 'selectConfig(envConfig, AppConfig);'],
  ['loadConfig(', 'loadConfig(AppConfig);'],
  ['overrideEnv(', '.compile();'],
])('shows the whole comment of %s', (at, end) => {
  const { documentation, tags = [] } = service.getQuickInfoAtPosition(file, SOURCE.indexOf(at));
  expect(tags.filter(({ name }) => name !== 'example')).toEqual([]);
  expect(
    ts.displayPartsToString([...documentation, ...tags.flatMap(({ text }) => text)]),
  ).toContain(end);
});

// Packs the package, checks the tarball, and tries it in throw-away apps outside the checkout.
import assert from 'node:assert/strict';
import { cpSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Project, succeed } from './project.js';
import { SET_UPS } from './set-ups.js';

const scratch = mkdtempSync(join(tmpdir(), 'envconfig-compat-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

await succeed('npm', ['pack', '--pack-destination', scratch]);
const tarball = join(scratch, readdirSync(scratch)[0]);
const nodes = installNodes(new Set(SET_UPS.map(({ node }) => node)));

const checks = [
  ...SET_UPS.map((setUp, index) => [
    `${setUp.name} (Node ${setUp.node})`,
    () => trySetUp(setUp, index),
  ]),
  ['publint', () => succeed('npx', ['publint', '--strict', tarball])],
  ['Are the types wrong?', () => succeed('npx', ['attw', '--no-definitely-typed', tarball])],
  ['the tarball holds only what users need', checkContents],
];
const total = checks.length;
let failed = 0;
await Promise.all([work(), work()]);
console.log(`${total - failed} passed, ${failed} failed`);
process.exitCode = failed ? 1 : 0;

async function work() {
  while (checks.length > 0) {
    const [name, check] = checks.shift();
    try {
      await check();
      console.log(`ok      ${name}`);
    } catch (error) {
      failed++;
      console.log(`FAILED  ${name}\n${error.message}`);
    }
  }
}

async function trySetUp(setUp, index) {
  const project = new Project(join(scratch, `app-${index}`), (await nodes).get(setUp.node));
  const source = setUp.from === 'git' ? await gitUrl() : tarball;
  await project.install({
    ...setUp,
    packages: [...setUp.packages, `@types/node@${parseInt(setUp.node)}`, source],
  });
  await setUp.check(project);
}

async function installNodes(majors) {
  writeFileSync(join(scratch, 'package.json'), '{}');
  const specs = [...majors].map(
    (major) => `node${major}@npm:node-${process.platform}-${process.arch}@${major}`,
  );
  await succeed('npm', ['install', '--no-bin-links', ...specs], { cwd: scratch });
  return new Map(
    [...majors].map((major) => [major, join(scratch, `node_modules/node${major}/bin/node`)]),
  );
}

/** A repository of the working tree, so that what is not committed yet is tried too. */
async function gitUrl() {
  const cwd = join(scratch, 'repository');
  const files = await succeed('git', [
    'ls-files',
    '-z',
    '--cached',
    '--others',
    '--exclude-standard',
  ]);
  for (const file of files.split('\0').filter(existsSync)) cpSync(file, join(cwd, file));
  const git = (...args) =>
    succeed('git', ['-c', 'user.name=compat', '-c', 'user.email=', ...args], { cwd });
  await git('init');
  await git('add', '.');
  await git('commit', '--no-gpg-sign', '-m', 'Snapshot');
  return `git+file://${cwd}`;
}

async function checkContents() {
  const files = (await succeed('tar', ['-tzf', tarball])).trim().split('\n');
  const needed =
    /^package\/(?:LICENSE|README\.md|docs\/[\w-]+\.md|(?:dist\/cjs\/)?package\.json|dist\/.*\.(?:c?js|d\.ts))$/;
  assert.deepEqual(
    files.filter((file) => !needed.test(file)),
    [],
  );
  assert.ok(files.includes('package/docs/declaring.md'), "the README's links need docs/");
}

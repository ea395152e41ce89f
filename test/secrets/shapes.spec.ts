import fc from 'fast-check';
import { checkConfig, dump, loadConfig, mask, redactor, t } from 'nestjs-envconfig';
import { SHAPES } from '../../lib/secrets/shapes.js';
import { projectWith } from '../support/files.js';
import { configOf, load } from '../support/load.js';
import { runNode } from '../support/process.js';

describe.each(SHAPES)('$name', ({ example, find }) => {
  const text = example.replace(/[«»]/g, '');

  it('finds its example by itself', () => {
    expect(Array.from(find(text), ([start, end]) => text.slice(start, end))).toEqual([
      /«(.*)»/s.exec(example)[1],
    ]);
  });

  it('is masked under any name', () => {
    expect(dump(load(configOf({ A: { type: t.string() } }), { A: text })).A).toBe(
      example.replace(/«.*»/s, '[*****]'),
    );
  });
});

it('shows no password, in any connection string and any collection', async () => {
  const strings = [
    (password) => `postgres://app:${password}@db/shop`,
    (password) => `redis://:${password}@cache:6379`,
    (password) => `mongodb://app:${password}@a:1,b:2/shop?ssl=true`,
    (password) => `app:${password}@tcp(db:3306)/shop`,
    (password) => `app/${password}@db:1521/shop`,
    (password) => `Server=db;Password=${password};User Id=sa`,
    (password) => `host=db password=${password} port=1`,
    (password) => `jdbc:postgresql://db/shop?user=app&password=${password}`,
  ];
  const collections = [
    [t.string(), String],
    [t.list(), (text) => `plain,${text}`],
    [t.list(), (text) => JSON.stringify([text])],
    [t.list(t.urlString()), String],
    [t.map(t.list()), (text) => JSON.stringify({ main: [text] })],
    [t.map(), (text) => `main:${text}`],
    [t.map(), (text) => JSON.stringify({ main: text })],
    [t.json(), (text) => JSON.stringify({ main: [text] })],
  ];
  // Letters that no message has four of in a row, with the marks that break parsers between them.
  const run = fc.string({ unit: fc.constantFrom(...'qxzjQXZJ'), minLength: 4, maxLength: 6 });
  const marks = fc.string({ unit: fc.constantFrom(...'/#@?:,; &="\'\\%{}[]1é'), maxLength: 2 });
  const passwords = fc
    .tuple(fc.constantFrom('', '', '12/'), run, marks, run, marks, run)
    .map((parts) => parts.join(''));

  let loads = 0;
  await fc.assert(
    fc.asyncProperty(
      passwords,
      fc.constantFrom(...strings),
      fc.constantFrom(...collections),
      async (password, string, [type, wrap]) => {
        const Config = configOf({ A: { type } });
        const options = { env: { A: wrap(string(password)) }, onWarning() {} };
        const result = await checkConfig(Config, options);
        const outputs = [JSON.stringify(result)];
        if (result.ok) {
          loads++;
          const config = loadConfig(Config, options);
          outputs.push(mask(config), JSON.stringify(config), redactor(config)(options.env.A));
        }
        expect(outputs.join('\n')).not.toMatch(/[qxzj]{4}/i);
      },
    ),
    { seed: 20_261_220, numRuns: 3000 },
  );
  expect(loads).toBeGreaterThan(1500);
});

it.each(['t.file()', 't.file(t.string())', 't.file(t.json())'])(
  'scrubs a message about 16 MiB of %s in a small heap, and leaves it readable',
  async (type) => {
    const main = `
    import { createHash } from 'node:crypto';
    import { writeFileSync } from 'node:fs';
    import { checkConfig, Env, t } from 'nestjs-envconfig/core';
    const bytes = createHash('shake256', { outputLength: 11e6 }).update('seed').digest();
    const lines = bytes.toString('base64').match(/.{1,80}/g);
    writeFileSync('big', JSON.stringify(lines));
    class App {}
    Env({ type: ${type}, validate: () => 'the bundle has expired, renew it with certbot: ' + lines[999] })(App.prototype, 'bundle');
    console.log((await checkConfig(App, { env: { BUNDLE: 'big' } })).issues[0].message);`;
    const { stdout } = await runNode(['--max-old-space-size=512', 'main.js'], {
      cwd: projectWith({ 'main.js': main }),
    });
    expect(stdout).toContain(': the bundle has expired, renew it with certbot: [*****]\n');
  },
);

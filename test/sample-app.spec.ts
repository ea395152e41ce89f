import { once } from 'node:events';
import { runNode, startNode } from './support/process.js';

const MAIN = 'sample-app/dist/main.js';

describe('the sample app, on its demo values', () => {
  const token = 'demo-token-for-the-sample-app';
  let app;
  let origin;

  beforeAll(async () => {
    app = startNode([MAIN], { env: { PORT: '0' } });
    while (!(origin = /Try: curl .* (http:\S+)\/debug/.exec(app.output.stdout)?.[1])) {
      const ended = await Promise.race([once(app.child.stdout, 'data'), app.exit]);
      if (!Array.isArray(ended)) throw new Error(ended.stderr);
    }
  });

  afterAll(async () => {
    app.child.kill();
    await app.exit;
  });

  it('listens on loopback, and logs its config with no secret', () => {
    expect(origin).toMatch(/^http:\/\/127\.0\.0\.1:/);
    expect(app.output.stdout).toContain('DB_NAME=shop, DB_PASSWORD=[*****]');
    expect(app.output.stdout).not.toMatch(/demo-token|demo-database/);
  });

  it('computes its public address from its port', () => {
    expect(app.output.stdout).toContain('PUBLIC_URL=http://localhost:0/');
  });

  it('shows its fingerprint in /health', async () => {
    const { status, info } = await (await fetch(`${origin}/health`)).json();
    expect(status).toBe('ok');
    expect(info.config.fingerprint).toMatch(/^[\da-f]{12}$/);
  });

  it('serves a route from injected values', async () => {
    const terms = await (await fetch(`${origin}/orders/terms`)).json();
    expect(terms).toEqual({ shop: 'shop', currencies: ['EUR', 'USD'], holdMinutes: 15 });
  });

  it('gives the masked dump for the token', async () => {
    const response = await fetch(`${origin}/debug/config`, {
      headers: { authorization: `Bearer ${token}` },
    });
    expect(await response.json()).toMatchObject({
      AppConfig: { debugToken: '[*****]', database: { port: 5432, password: '[*****]' } },
      OrdersConfig: { holdTime: 900_000 },
    });
  });

  it.each([{}, { authorization: 'Bearer wrong' }, { authorization: token }])(
    'answers 401 to %j',
    async (headers) => {
      expect((await fetch(`${origin}/debug/config`, { headers })).status).toBe(401);
    },
  );
});

it('reports a bad configuration and exits 1', async () => {
  const { code, stderr } = await runNode([MAIN], {
    env: { PORT: 'abc', DB_PORT: '99999', ORDERS_HOLD_TIME: '1s' },
  });
  expect(code).toBe(1);
  expect(stderr).toMatch(/3 problems[^]*for PORT[^]*for DB_PORT[^]*for ORDERS_HOLD_TIME/);
  expect(stderr.match(/^ +at .*/gm)).toEqual([expect.stringContaining('app.module.js')]);
});

it("has a script that sees the app's values, and loads only its own class", async () => {
  const { stdout } = await runNode(['sample-app/dist/print-currencies.js'], {
    env: { PORT: 'abc' },
  });
  expect(stdout).toBe('EUR, USD\n');
});

it('passes check from its sources, with no warning', async () => {
  const { code, stdout } = await runNode(['dist/esm/cli.js', 'check', '--fail-on-warning']);
  expect([code, stdout]).toEqual([
    0,
    expect.stringMatching(/DB_NAME .* sample-app\/config.yaml:3/),
  ]);
});

it('has a fresh .env.example', async () => {
  const args = [
    'example',
    'sample-app/dist/app.module.js',
    '--out',
    'sample-app/.env.example',
    '--check',
  ];
  expect(await runNode(['dist/esm/cli.js', ...args])).toMatchObject({ code: 0, stderr: '' });
});

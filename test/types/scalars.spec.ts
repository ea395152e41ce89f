import { t } from 'nestjs-envconfig';
import { read, refusal } from '../support/load.js';

enum Colour {
  Red = 'red',
  Blue = 'blue',
}
enum Level {
  Low,
  High,
}

const HOUR = 3_600_000;

describe.each([
  {
    name: 'string',
    type: t.string(),
    reads: { '007700': '007700', 'red,kite': 'red,kite', ' a ': ' a ', true: 'true', '"x"': '"x"' },
  },
  {
    name: 'boolean',
    type: t.boolean(),
    reads: { false: false, FALSE: false, 0: false, Off: false, n: false, ' yes ': true, T: true },
    refuses: { flase: 'true/false, t/f, 1/0, yes/no, y/n, on/off', 2: 'not a boolean' },
  },
  {
    name: 'number',
    type: t.number(),
    reads: {
      '1.5': 1.5,
      '-.5': -0.5,
      '1e3': 1000,
      ' +2. ': 2,
      '100000000000000000000': 1e20,
      '9007199254740992.0': 2 ** 53,
      '6.02214076e23': 6.02214076e23,
    },
    refuses: {
      '1,5': 'Use a point',
      '1.000,5': 'Use a point',
      NaN: 'not a number',
      Infinity: 'not a number',
      '0x10': 'not a number',
      ' ': 'not a number',
      '1e999': 'too large',
      '1e-999': 'too close to zero',
      '9007199254740993': 'more digits',
      '9007199254740993.0': 'more digits',
      '9.007199254740993e15': 'more digits',
    },
  },
  {
    name: 'float32',
    type: t.number({ bits: 32 }),
    reads: { '3e38': 3e38 },
    refuses: { '4e38': 'float32' },
  },
  {
    name: 'int',
    type: t.int(),
    reads: {
      42: 42,
      '010': 10,
      '10_000': 10_000,
      '0x1f': 31,
      '-0x1F': -31,
      '1e+06': 1e6,
      '1.048576e+06': 1_048_576,
      '-0': 0,
    },
    refuses: {
      '25mb': 'not an integer',
      '1.5': 'not an integer',
      '1.000': 'not an integer',
      '1.55e1': 'not an integer',
      '1__0': 'not an integer',
      '1 000': 'not an integer',
      '-': 'not an integer',
      '9007199254740993': 'bigint',
      '"8080"': 'docker run --env-file keeps quotes',
      "'8080'": 'docker run --env-file keeps quotes',
      '$(PORT)': 'not expanded',
    },
  },
  {
    name: 'int8',
    type: t.int({ bits: 8 }),
    reads: { '-128': -128, 127: 127 },
    refuses: { 128: 'exceeds max=127', '-129': 'below min=-128' },
  },
  {
    name: 'uint',
    type: t.int({ unsigned: true }),
    reads: { 0: 0 },
    refuses: { '-1': 'below min=0' },
  },
  {
    name: 'uint64',
    type: t.bigint({ bits: 64, unsigned: true }),
    reads: { '18446744073709551615': 2n ** 64n - 1n, '1e19': 10n ** 19n },
    refuses: { '18446744073709551616': 'exceeds', '1n': 'not an integer' },
  },
  {
    name: 'port',
    type: t.port(),
    reads: { 0: 0, 65535: 65535 },
    refuses: {
      65536: 'exceeds max=65535',
      'tcp://10.0.0.1:6379': 'Kubernetes service links set this variable',
    },
  },
  {
    name: 'complex',
    type: t.complex(),
    reads: {
      '1+2i': { re: 1, im: 2 },
      '(1e3-i)': { re: 1000, im: -1 },
      '12i': { re: 0, im: 12 },
      3: { re: 3, im: 0 },
    },
    refuses: { '1+2': 'not a complex', '1 + 2i': 'not a complex', '()': 'not a complex' },
  },
  {
    name: 'duration',
    type: t.duration(),
    reads: {
      0: 0,
      '-0': 0,
      '1h30m': 1.5 * HOUR,
      '1h 30m': 1.5 * HOUR,
      '1.005s': 1005,
      '-.5m': -30_000,
      '500us': 0.5,
      '7µs': 0.007,
      '0.33333333333333333333m': 20_000,
      '7d': 168 * HOUR,
      '2w': 336 * HOUR,
      '2 days': 48 * HOUR,
      PT30S: 30_000,
      P1DT1M: 24 * HOUR + 60_000,
    },
    refuses: {
      900: 'Write 900s or 900ms',
      '1h30': 'not a duration',
      '1.2.3s': 'not a duration',
      '1y': 'not a duration',
      '1M': 'minutes or months',
      P1M: 'not a duration',
      PT: 'not a duration',
      s: 'not a duration',
      '99999999999w': 'too long',
    },
  },
  {
    name: 'duration in seconds',
    type: t.duration({ unit: 's' }),
    reads: { 900: 900, '2m': 120, '500ms': 0.5 },
  },
  {
    name: 'byteSize',
    type: t.byteSize(),
    reads: {
      512: 512,
      '512B': 512,
      '50mb': 50 * 2 ** 20,
      '1.5 GiB': 1.5 * 2 ** 30,
      '256Mi': 2 ** 28,
      '1.048576e+07': 10_485_760,
    },
    refuses: {
      '1.5': 'not a size',
      '1.55e1': 'not a size',
      '-1kb': 'not a size',
      '1,5mb': 'not a size',
      '9pb': 'too large',
    },
  },
  {
    name: 'date',
    type: t.date(),
    reads: {
      '2026-04-15': new Date(Date.UTC(2026, 3, 15)),
      '2026-04-15 10:00:00+02:00': new Date(Date.UTC(2026, 3, 15, 8)),
      '2028-02-29t23:59:59.123456z': new Date(Date.UTC(2028, 1, 29, 23, 59, 59, 123)),
    },
    refuses: {
      '31/01/2026': '2026-04-15T10:00:00Z',
      '2026-02-30': '2026-04-15T10:00:00Z',
      '2026-01-31T10:00': 'no time zone offset',
      '2026-01-31T24:00:00Z': 'exist',
      '2026-01-31T10:00:00+25:00': 'exist',
      1767225600: 'not a date',
    },
  },
  {
    name: 'oneOf',
    type: t.oneOf(['debug', 1]),
    reads: { ' debug': 'debug', 1: 1 },
    refuses: { DEBUG: 'one of debug, 1' },
  },
  {
    name: 'string enum',
    type: t.oneOf(Colour),
    reads: { red: Colour.Red },
    refuses: { Red: 'one of red, blue' },
  },
  {
    name: 'numeric enum',
    type: t.oneOf(Level),
    reads: { High: 1, 0: 0 },
    refuses: { 2: 'one of Low, High, 0, 1' },
  },
  {
    name: 'url',
    type: t.url(),
    reads: Object.fromEntries(
      [
        'postgres:///shop',
        'https://u:p@npm.test/pkg@next',
        'http://[::1]:80/a@b',
        'http://db:80/x',
        'file:///tmp/a',
        'http://localhost:3000/@me',
        'pg://db:1/x?user=a@b',
      ].map((text) => [text, new URL(text)]),
    ),
    refuses: {
      'localhost:3000': 'scheme',
      'http://': 'scheme',
      'http://a b': 'white space',
      'http://a:99999': 'port',
      'postgres://app:12#pw@db/x': '%23',
      'postgres://app:12/pw@db/x': '%2F',
      'postgres://app:k@te/9@db/shop': '%40',
      'https://app:k@te/9@db/shop': '%40',
      'redis://:k@te#9@cache': '%40',
      'https:///v1': 'has no host',
      'wss://?a': 'has no host',
      'file:./dev.db': 't.urlString()',
    },
  },
  {
    name: 'urlString',
    type: t.urlString({ protocols: ['mongodb', 'https:'] }),
    reads: {
      'mongodb://u:p@a:1,b:2/db': 'mongodb://u:p@a:1,b:2/db',
      'HTTPS://A.test': 'HTTPS://A.test',
    },
    refuses: {
      'http://a': 'mongodb:// or https://',
      'mongodb://a:1,b:x/db': 'not a URL',
      'mongodb://a,/db': 'empty host',
    },
  },
  {
    name: 'urlString of a local database',
    type: t.urlString(),
    reads: { 'file:./dev.db': 'file:./dev.db', 'sqlite::memory:': 'sqlite::memory:' },
    refuses: { 'file:': 'not a URL', 'https:///v1': 'has no host', 'db:5432': 'not a URL' },
  },
  {
    name: 'oneOf in any case',
    type: t.oneOf(['Debug', 'info'], { ignoreCase: true }),
    reads: { DEBUG: 'Debug', ' Info': 'info' },
    refuses: { warn: 'one of Debug, info' },
  },
  {
    name: 'host',
    type: t.host(),
    reads: { db_1: 'db_1', 'a.test.': 'a.test.', '::1': '::1' },
    refuses: { 'db:5432': 'no scheme or port', '-a': 'not a host', '10.0.0.256': 'not a host' },
  },
  {
    name: 'ip',
    type: t.ip({ version: 4 }),
    reads: { '10.0.0.1': '10.0.0.1' },
    refuses: { '::1': 'IPv4', '010.0.0.1': 'IPv4' },
  },
  {
    name: 'email',
    type: t.email(),
    reads: { 'a+b@c.test': 'a+b@c.test' },
    refuses: {
      'Ops <a@b.test>': 'address alone',
      'a..b@c.test': 'not an email',
      'a@': 'not an email',
    },
  },
  {
    name: 'cidr',
    type: t.cidr(),
    reads: {
      'fd00::/8': { address: 'fd00::', prefix: 8 },
      '10.0.0.1': { address: '10.0.0.1', prefix: 32 },
      '::1': { address: '::1', prefix: 128 },
    },
    refuses: { '10.0.0.0/': 'CIDR', '10.0.0.0/33': 'CIDR' },
  },
  {
    name: 'regexp',
    type: t.regexp(),
    reads: { '^a.*z$': /^a.*z$/, '/^a/i': /^a/i, '/api/v1': /\/api\/v1/ },
    refuses: { '(a': 'Unterminated group', '/api/': 'may be a path' },
  },
  {
    name: 'base64',
    type: t.base64(),
    reads: {
      'aGk=': Buffer.from('hi'),
      aGk: Buffer.from('hi'),
      '-_8': Buffer.from([251, 255]),
      'aGlo\naQ==': Buffer.from('hihi'),
    },
    refuses: {
      'aG k': 'not base64',
      'a!Gk': 'not base64',
      aGlhc: 'not base64',
      'aGk==': 'not base64',
    },
  },
])('$name', ({ type, reads, refuses = {} }) => {
  it.each(Object.entries(reads))('reads %j', (text, value) => {
    expect(read(type, text)).toEqual(value);
  });

  for (const [text, message] of Object.entries(refuses)) {
    it(`refuses ${JSON.stringify(text)}`, () => {
      expect(refusal(type, text)).toContain(message);
    });
  }
});

it('tells whether a CIDR range holds an address', () => {
  const range = read(t.cidr(), '10.0.0.0/8');
  const addresses = ['10.1.2.3', '::ffff:10.1.2.3', '11.0.0.1', '::1', 'nonsense'];
  expect(addresses.map(range.contains)).toEqual([true, true, false, false, false]);
});

it.each([
  [t.duration(), 5_400_000, '1h30m'],
  [t.duration(), 0, '0s'],
  [t.duration({ unit: 's' }), 604_800.5, '7d500ms'],
  [t.byteSize(), 50 * 2 ** 20, '50MiB'],
  [t.oneOf(Level), Level.High, 'High'],
])('shows a value in its own form (%#)', (type, value, text) => {
  expect(type.format(value)).toBe(text);
});

it.each([t.url, t.urlString])('gives an allowed scheme as the example of a URL (%#)', (type) => {
  expect(refusal(type({ protocols: ['postgres:'] }), 'db/shop')).toContain('as in postgres://');
  expect(refusal(type(), 'db/shop')).toContain('as in https://example.com');
});

/** The fields of each group of the large workload, with their defaults. */
const DEFAULTS = {
  queueName: 'jobs',
  endpoint: 'https://api.shop.test/v2',
  password: 'unset',
  concurrency: 4,
  retryLimit: 3,
  intervalSeconds: 60,
  enabled: false,
  logFailures: true,
};
const AREAS =
  'Executions Endpoints Database Diagnostics Templates Workflows Security Queue Storage Telemetry'.split(
    ' ',
  );
const PARTS = 'Primary Recovery Pruning Metrics Scheduler Runner'.split(' ');

const snake = (words) => words.replace(/(?<=[a-z\d])(?=[A-Z])/g, '_').toUpperCase();
const camel = (words) => words[0].toLowerCase() + words.slice(1);

function valueOf(kind, n) {
  const value = { text: `value-${n}`, int: n * 7, flag: true }[kind];
  return { kind, value, text: String(value) };
}

/** Flat variables, all set, in the ratio 2 text : 2 integers : 1 boolean. 4 in 50 may be secrets. */
export function small(size = 50, hasSecrets = false) {
  return Array.from({ length: size }, (_, n) => {
    const kind = ['text', 'text', 'int', 'int', 'flag'][n % 5];
    const noun = hasSecrets && n % 25 < 2 ? 'Password' : kind[0].toUpperCase() + kind.slice(1);
    return {
      ...valueOf(kind, n),
      field: `setting${n}${noun}`,
      key: `SETTING${n}_${noun.toUpperCase()}`,
    };
  });
}

/**
 * As a real app has them: 480 in 60 groups, with long shared prefixes. All have defaults, each group
 * has a URL and a secret among them, and one in seven is set.
 */
export function large() {
  const groups = AREAS.flatMap((area) => PARTS.map((part) => area + part));
  return groups.flatMap((group, index) =>
    Object.entries(DEFAULTS).map(([field, fallback], place) => {
      const n = index * 8 + place;
      const kind = { string: 'text', number: 'int', boolean: 'flag' }[typeof fallback];
      const isSet = n % 7 === 0;
      const prefix = `SHOP_${snake(group)}_`;
      const { text } = isSet ? valueOf(kind, n) : { text: String(fallback) };
      return {
        kind,
        text,
        isSet,
        fallback,
        group: camel(group),
        prefix,
        field,
        key: prefix + snake(field),
      };
    }),
  );
}

/** What else a pod has: Kubernetes' service links. One in five shares the app's first word. */
export function otherNames(count = 200) {
  const services = 'SHOP_WEB REDIS_MASTER BILLING_API POSTGRES NGINX_INGRESS'.split(' ');
  const links = 'SERVICE_HOST SERVICE_PORT PORT_80_TCP PORT_80_TCP_ADDR PORT_80_TCP_PORT'.split(
    ' ',
  );
  const zones = 'BLUE GREEN CANARY STAGING EAST WEST NORTH SOUTH'.split(' ');
  return services
    .flatMap((service) =>
      zones.flatMap((zone) => links.map((link) => `${service}_${zone}_${link}`)),
    )
    .slice(0, count);
}

/** Names of three random words under one prefix, the same at each run. */
export function randomNames(count, seed) {
  let state = seed;
  const letter = () => String.fromCharCode(65 + ((state = (state * 48_271) % 2_147_483_647) % 26));
  const word = () => Array.from({ length: 6 }, letter).join('');
  return Array.from({ length: count }, () => `SHOP_${word()}_${word()}_${word()}`);
}

const DESIGN_TYPES = { text: String, int: Number, flag: Boolean };

/** What tsc emits for a class with these fields, decorated by `decoratorsOf`. */
export function declareClass(variables, nameOf, decoratorsOf) {
  class Config {}
  for (const variable of variables) {
    const type = Reflect.metadata('design:type', DESIGN_TYPES[variable.kind]);
    Reflect.decorate([...decoratorsOf(variable), type], Config.prototype, nameOf(variable));
  }
  return Config;
}

/** The variables by their group. Flat ones are under `undefined`. */
export function byGroup(variables) {
  const groups = new Map();
  for (const variable of variables) {
    if (!groups.has(variable.group)) groups.set(variable.group, []);
    groups.get(variable.group).push(variable);
  }
  return groups;
}

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function envFileOf(variables) {
  return variables.map(({ key, text }) => `${key}=${text}\n`).join('');
}

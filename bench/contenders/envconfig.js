import { Env, EnvConfigModule, loadConfig, Nested, t } from 'nestjs-envconfig';
import { byGroup, declareClass } from '../workload.js';

/** Annotated fields, or where they have defaults, initializers from which the types are inferred. */
function classOf(variables) {
  if (variables.every(({ fallback }) => fallback === undefined)) {
    const decoratorsOf = ({ kind }) => [Env(kind === 'int' ? { type: t.int() } : {})];
    return declareClass(variables, ({ field }) => field, decoratorsOf);
  }
  const defaults = Object.fromEntries(variables.map(({ field, fallback }) => [field, fallback]));
  class Config {
    constructor() {
      Object.assign(this, defaults);
    }
  }
  for (const { field } of variables) Env()(Config.prototype, field);
  return Config;
}

export function setUp(variables) {
  const groups = byGroup(variables);
  const Config = classOf(groups.get(undefined) ?? []);
  for (const [group, members] of groups) {
    if (group) Nested(classOf(members), { prefix: members[0].prefix })(Config.prototype, group);
  }
  return {
    module: () => ({ imports: [EnvConfigModule.forRoot([Config])] }),
    token: Config,
    load: (options) => loadConfig(Config, options),
    read: (config, { group, field }) => (group ? config[group] : config)[field],
  };
}

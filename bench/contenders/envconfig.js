import { Env, EnvConfigModule, loadConfig, Nested, t } from 'nestjs-envconfig';
import { byGroup, declareClass } from '../workload.js';

const classOf = (variables) =>
  declareClass(
    variables,
    ({ field }) => field,
    ({ kind, fallback }) => [
      Env(kind === 'int' ? { type: t.int(), default: fallback } : { default: fallback }),
    ],
  );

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

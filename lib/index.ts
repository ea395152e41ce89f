// core.ts lists its exports by name, and all of them are public.
export * from './core.js';
export { EnvConfigModule } from './nest/env-config.module.js';
export { EnvConfigService } from './nest/env-config.service.js';
export type { EnvConfigAsyncOptions, EnvConfigOptions, FeatureOptions } from './nest/options.js';
export { selectConfig, selectConfigAsync } from './nest/select-config.js';

export { overrideEnv } from './testing/override-env.js';
export { testConfig, type Overrides } from './testing/test-config.js';

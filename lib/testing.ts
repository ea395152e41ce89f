export { testConfig, type Overrides } from './testing/test-config.js';

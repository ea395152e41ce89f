export { configFile, type ConfigFileOptions } from './files/config-file.js';
export type { ConfigFile } from './sources/sources.js';

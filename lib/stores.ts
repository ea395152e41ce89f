export {
  parameterStore,
  type ParameterStoreClient,
  type ParameterStoreOptions,
} from './stores/parameter-store.js';
export {
  secretsManager,
  type SecretsManagerClient,
  type SecretsManagerOptions,
} from './stores/secrets-manager.js';
export type { VaultAuth } from './stores/vault-login.js';
export { vault, type VaultOptions } from './stores/vault.js';

import { createHash } from 'node:crypto';
import type { ConfigClass } from '../declare/options.js';
import {
  dump,
  explainReading,
  mask,
  type ConfigDump,
  type ExplainedVariable,
} from '../outputs/dump.js';
import { redactorFor } from '../outputs/redactor.js';
import { loadedOf, readingsOf } from '../record/reading.js';
import { redactedCopy } from '../secrets/redact-data.js';
import type { Redactor } from '../secrets/redact.js';
import type { FeatureOptions } from './options.js';

/** What the service needs of an app's loaded classes. */
interface Configs {
  readonly revision: number;
  all(): { name: string; config: object | undefined }[];
  get(target: ConfigClass, prefix: string | undefined): object;
}

/** Shows an app's configuration, masked: for a log line, a health check or a debug route. */
export class EnvConfigService {
  // A private name, so that logging the service shows nothing of it.
  readonly #configs: Configs;
  #cached?: { readonly revision: number; readonly redactor: Redactor };

  constructor(configs: Configs) {
    this.#configs = configs;
    // A logger's hook is often given the bare method.
    for (const name of ['redact', 'redactData'] as const) {
      const value = this[name].bind(this);
      Object.defineProperty(this, name, { value, writable: true, configurable: true });
    }
  }

  /** The instance that injecting the class gives. `prefix` picks one of those that `forFeature` has read. */
  get<T extends object>(target: ConfigClass<T>, options?: FeatureOptions): T;
  /** The instance that injecting the class gives. */
  get<T extends object>(target: ConfigClass<T>): T;
  get<T extends object>(target: ConfigClass<T>, options?: FeatureOptions): T {
    return this.#configs.get(target, options?.prefix) as T;
  }

  /** One masked line for the class, or for each class. */
  mask(target?: ConfigClass): string {
    const configs = target ? [this.get(target)] : [...this.#byName().values()];
    return configs.map(mask).join('\n');
  }

  /** Every class as masked data that is safe for JSON. */
  dump(): Record<string, ConfigDump> {
    return Object.fromEntries([...this.#byName()].map(([name, config]) => [name, dump(config)]));
  }

  /** Every variable with its masked value, where that came from, and the places that lost. */
  explain(): ExplainedVariable[] {
    return readingsOf([...this.#byName().values()]).map(explainReading);
  }

  /**
   * The text with each loaded secret replaced by `[*****]`. It is what a logger's last step calls.
   * A secret of fewer than 6 characters is not looked for.
   */
  redact(text: string): string {
    return this.#redactor().redact(text);
  }

  /**
   * A copy of any value with each loaded secret masked, in text and in bytes, for a logger that sends
   * data. Errors stay errors, symbols and circles are kept, and it never throws.
   */
  redactData<T>(value: T): T {
    return redactedCopy(value, this.#redactor());
  }

  /** A short hash of the masked dump, to spot replicas that differ. No secret goes into it. */
  fingerprint(): string {
    return createHash('sha256').update(JSON.stringify(this.dump())).digest('hex').slice(0, 12);
  }

  #redactor(): Redactor {
    const { revision } = this.#configs;
    if (this.#cached?.revision === revision) return this.#cached.redactor;
    const all = this.#configs.all().map(({ config }) => config);
    const redactor = redactorFor(all.filter((config): config is object => !!loadedOf(config)));
    // An override that a test builds may not be there yet.
    if (all.every(Boolean)) this.#cached = { revision, redactor };
    return redactor;
  }

  /** A mock that a test put in a class's place is left out. Classes of one name are numbered. */
  #byName(): Map<string, object> {
    const configs = new Map<string, object>();
    for (const { name: own, config } of this.#configs.all()) {
      if (!config || !loadedOf(config)) continue;
      let name = own;
      for (let count = 2; configs.has(name); count++) name = `${own} (${count})`;
      configs.set(name, config);
    }
    return configs;
  }
}

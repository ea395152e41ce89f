import type { inspect, InspectOptionsStylized } from 'node:util';
import { transformDecorator } from '../class-transformer.cjs';
import type { ConfigClass } from '../declare/options.js';
import { issue } from '../issue.js';
import { ownOrMake } from '../objects.js';
import { EnvConfigError } from '../report/error.js';
import { reasonOf } from '../types/rejection.js';
import { maskText } from '../secrets/mask-text.js';
import { dump, dumpField, mask, type ConfigDump } from './dump.js';
import { loadedOf, type Loaded, type Reading } from '../record/reading.js';

const TRANSFORMED = Symbol.for('nestjs-envconfig.transformed');
const INSPECT = Symbol.for('nodejs.util.inspect.custom');

const HOOKS = {
  toJSON(this: object): ConfigDump {
    return dumpAny(this);
  },
  toString(this: object): string {
    return loadedOf(this) ? mask(this) : `[object ${this.constructor.name}]`;
  },
  [INSPECT](
    this: object,
    depth: number | null,
    options: InspectOptionsStylized,
    show: typeof inspect,
  ): string {
    const { name } = this.constructor;
    if (depth !== null && depth < 0) return options.stylize(`[${name}]`, 'special');
    return `${name} ${show(dumpAny(this), { ...options, depth })}`;
  },
};

/**
 * Makes a class print masked: in JSON, in `console.log` and in a template string. A method that the
 * class has already is left alone.
 */
export function protect({ prototype }: ConfigClass): void {
  for (const name of ['toJSON', 'toString', INSPECT] as const) {
    if (prototype[name] !== Reflect.get(Object.prototype, name)) continue;
    Object.defineProperty(prototype, name, {
      value: HOOKS[name],
      writable: true,
      configurable: true,
    });
  }
}

/** `ClassSerializerInterceptor` ignores `toJSON`, so it is told of each field that has something to mask. */
export function protectFromSerializer({ plan, readings }: Loaded): void {
  const { prototype } = plan.target;
  const told = ownOrMake(prototype, TRANSFORMED, () => new Set<string>());
  readings.forEach((reading) => {
    const { field } = reading.variable;
    if (told.has(field) || !differsWhenShown(reading)) return;
    maskingDecorator()(prototype, field);
    told.add(field);
  });
}

let decorator: PropertyDecorator | undefined;

function maskingDecorator(): PropertyDecorator {
  try {
    const masked = ({ obj, key }: { obj: object; key: string }): unknown => dumpField(obj, key);
    return (decorator ??= transformDecorator()(masked, { toPlainOnly: true }));
  } catch (error) {
    const hint = "Secrets are masked through it, for Nest's serializer.";
    throw new EnvConfigError([issue('definition', reasonOf(error), { hint })]);
  }
}

function differsWhenShown({ secret, value, variable }: Reading): boolean {
  if (value === undefined) return false;
  if (secret || variable.type.readsFile) return true;
  return typeof value === 'string'
    ? maskText(value) !== value
    : typeof value !== 'number' && typeof value !== 'boolean';
}

/** Loggers that redact make copies, which keep the class and lose what the load found out. */
function dumpAny(config: object): ConfigDump {
  if (loadedOf(config)) return dump(config);
  return Object.fromEntries(Object.keys(config).map((field) => [field, dumpField(config, field)]));
}

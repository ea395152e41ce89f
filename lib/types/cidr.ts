import { BlockList, isIP } from 'node:net';
import type { EnvType } from './env-type.js';
import { reject } from './rejection.js';

export interface Cidr {
  readonly address: string;
  readonly prefix: number;
  /** Whether the range holds `ip`. An IPv4 range also holds its `::ffff:` forms. */
  contains(ip: string): boolean;
}

/** An IPv4 or IPv6 range, as in `10.0.0.0/8`. An address alone is a range of one. */
export function cidr(): EnvType<Cidr> {
  return {
    name: 'cidr',
    kind: 'opaque',
    parse: parseCidr,
    format: ({ address, prefix }) => `${address}/${prefix}`,
  };
}

function parseCidr(text: string): Cidr {
  const [, address = '', bits] = /^([^/%]+)(?:\/(\d{1,3}))?$/.exec(text.trim()) ?? [];
  const width = isIP(address) === 4 ? 32 : 128;
  const prefix = Number(bits ?? width);
  if (!isIP(address) || prefix > width) {
    reject('is not a CIDR range', 'Write an address and a length, as in 10.0.0.0/8 or fd00::/8.');
  }
  const range = new BlockList();
  range.addSubnet(address, prefix, family(address));
  const contains = (ip: string): boolean => isIP(ip) !== 0 && range.check(ip, family(ip));
  // Not enumerable, so that two equal ranges compare as equal.
  const value = Object.defineProperty({ address, prefix }, 'contains', { value: contains });
  return Object.freeze(value as Cidr);
}

function family(ip: string): 'ipv4' | 'ipv6' {
  return isIP(ip) === 4 ? 'ipv4' : 'ipv6';
}

// The things that channels have in common, and what each is called.
import { groupBy } from '../grouping';
import { PHONE_DIGITS, TAC_DIGITS } from '../imei';
import type { SharedScope } from './cause';
import type { Chance } from './habits';
import type { SurveyedChannel } from './survey';

export interface Scope {
  readonly kind: SharedScope;
  /** For `mobile`, an identity, which must not be shown. */
  readonly key: string;
}

/** Of two that fit equally, the earlier claims less: a BTS less than one of its TRXs, one phone less than its model. */
export const SCOPE_KINDS: readonly SharedScope[] = ['bts', 'trx', 'timeslot', 'mobile', 'handset', 'gateway', 'host'];

export const SCOPE_NOUNS: Record<SharedScope, string> = {
  bts: 'BTS',
  trx: 'TRX',
  timeslot: 'timeslot',
  mobile: 'mobile',
  handset: 'model',
  gateway: 'gateway',
  host: 'sender',
};

/** The channels' keys in each scope; null where the capture does not tell. */
export class ScopeKeys {
  private readonly sharedAddresses: ReadonlySet<string | null>;
  /** Each round of each habit's search asks for them again. */
  private readonly known = new Map<SurveyedChannel, Partial<Record<SharedScope, string | null>>>();

  constructor(channels: readonly SurveyedChannel[]) {
    const named = channels.filter(({ unit }) => unit !== null);
    const byAddress = [...groupBy(named, ({ bts }) => bts)];
    const shared = byAddress.filter(([, group]) => group.some(({ unit }) => unit !== group[0].unit));
    this.sharedAddresses = new Set(shared.map(([address]) => address));
  }

  keyOf(kind: SharedScope, { channel, sender }: Pick<Chance, 'channel' | 'sender'>): string | null {
    if (kind === 'host') return sender;
    let keys = this.known.get(channel);
    if (keys === undefined) this.known.set(channel, (keys = {}));
    if (keys[kind] === undefined) keys[kind] = this.workOutKey(kind, channel);
    return keys[kind];
  }

  private workOutKey(kind: Exclude<SharedScope, 'host'>, channel: SurveyedChannel): string | null {
    switch (kind) {
      case 'bts':
        return this.btsOf(channel);
      case 'trx':
        return this.trxOf(channel);
      case 'timeslot':
        return channel.timeslot === null ? null : `${this.trxOf(channel) ?? ''} TS ${channel.timeslot}`.trim();
      case 'mobile':
        return channel.subscriber?.imei?.slice(0, PHONE_DIGITS) ?? channel.subscriber?.imsi ?? null;
      case 'handset':
        return channel.subscriber?.imei?.slice(0, TAC_DIGITS) ?? null;
      case 'gateway':
        return channel.gateway;
    }
  }

  holds({ kind, key }: Scope, chance: Chance): boolean {
    return this.keyOf(kind, chance) === key;
  }

  trxOf(channel: SurveyedChannel): string | null {
    const bts = this.btsOf(channel);
    const carrier = channel.trx !== null ? `TRX ${channel.trx}` : channel.arfcn !== null && `ARFCN ${channel.arfcn}`;
    if (!carrier) return null;
    return bts === null ? carrier : `${bts} ${carrier}`;
  }

  /** Behind a NAT, several BTSs have one address. */
  private btsOf({ bts, unit }: SurveyedChannel): string | null {
    return unit !== null && this.sharedAddresses.has(bts) ? `${bts} unit ${unit}` : bts;
  }
}

/** As it stands in mid-sentence. */
export function scopeText({ kind, key }: Scope): string {
  switch (kind) {
    case 'mobile':
      return 'one mobile';
    case 'handset':
      return `handsets with TAC ${key}`;
    case 'trx':
    case 'timeslot':
      return /^(TRX|ARFCN|TS) /.test(key) ? key : `BTS ${key}`;
    default:
      return `${SCOPE_NOUNS[kind]} ${key}`;
  }
}

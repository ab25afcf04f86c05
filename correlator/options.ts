import type { AmrCodec, Packing } from '../dissectors/amr/modes';
import type { Cipher, PortOverrides } from '../dissectors/events';
import type { Rate } from '../dissectors/frame';
import type { RuleId, Severity } from './catalog/rules';

export const TOLERANCES = {
  timestampDriftMs: { default: 200, help: 'How far RTP timestamps may stay away from the time that has passed.' },
  lateMs: { default: 40, help: "How much later than its talk-spurt's best delay a downlink packet may arrive." },
  clockDriftPeriods: { default: 3, help: 'Periods that RTP may gain or lose against the air before it is drift.' },
  lossRun: { default: 3, help: 'Losses in a row that raise the severity of rtp-loss and radio-loss.' },
  facchWindowMs: { default: 200, help: 'How near a signalling message must be to count as evidence of a FACCH.' },
} as const;

export type Tolerances = Record<keyof typeof TOLERANCES, number>;

/** Applies to the streams that match every selector given: `ssrc`, `source`, `destination`. */
export interface StreamOverride {
  readonly ssrc?: number;
  /** `address:port`, or an address alone. */
  readonly source?: string;
  readonly destination?: string;
  readonly direction?: 'uplink' | 'downlink';
  readonly codec?: AmrCodec;
  readonly packing?: Packing;
  readonly codecSet?: readonly number[];
}

/** Applies to the lchans that match every selector given: `arfcn`, `trx`, `timeslot`, `subchannel`. */
export interface LchanOverride {
  readonly arfcn?: number;
  readonly trx?: number;
  readonly timeslot?: number;
  readonly subchannel?: number;
  readonly rate?: Rate;
  readonly codecSet?: readonly number[];
  readonly cipher?: Cipher;
}

export interface AnalysisOptions {
  /** A severity replaces the one that the rule would give. */
  readonly rules: Partial<Record<RuleId, Severity | 'off'>>;
  readonly tolerances: Tolerances;
  readonly ports: PortOverrides;
  /** Of several that match, later ones win. */
  readonly streams: readonly StreamOverride[];
  readonly lchans: readonly LchanOverride[];
}

export const DEFAULT_OPTIONS: AnalysisOptions = {
  rules: {},
  tolerances: Object.fromEntries(
    Object.entries(TOLERANCES).map(([name, entry]) => [name, entry.default]),
  ) as Tolerances,
  ports: { gsmtap: [], trxd: [], rsl: [], osmux: [] },
  streams: [],
  lchans: [],
};

const LCHAN_SELECTORS = ['arfcn', 'trx', 'timeslot', 'subchannel'] as const;

/** All overrides that select an lchan, merged. */
export function lchanOverrideFor(
  overrides: readonly LchanOverride[],
  lchan: Record<(typeof LCHAN_SELECTORS)[number], number | null>,
): LchanOverride {
  const matching = overrides.filter((override) =>
    LCHAN_SELECTORS.every((selector) => override[selector] === undefined || override[selector] === lchan[selector]),
  );
  return Object.assign({}, ...matching);
}

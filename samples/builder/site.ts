// A site as a capture at its BSC shows it: two BTSs of two TRXs, two gateways and three handset models.
// Identities are of the test network 001-01, and numbers from a range that is kept for fiction.
import { Abis, sdcch, tchOf } from './abis';
import { buildFrames } from './build-capture';
import type { CallScript, Faults, TimedFrame } from './call';
import { rewrite } from './faults';
import { LAYER3 } from './layer3';
import { type Frame, noFrame } from './script';
import { seededRandom } from './voice';

export const SITE_GATEWAYS = ['192.0.2.20', '192.0.2.21'] as const;
export const SITE_TACS = ['00101001', '00102002', '00103003'] as const;

/** What a fault may depend on. `call` counts from 0. */
export interface SiteChannel {
  readonly call: number;
  readonly bts: number;
  readonly trx: number;
  readonly timeslot: number;
  readonly gateway: string;
  readonly tac: string;
}

export interface SiteCall {
  /** As the analysis should find it. */
  readonly subscriber: { readonly imsi: string; readonly tmsi: string; readonly imei: string; readonly number: string };
  readonly isOutgoing: boolean;
  readonly isDropped: boolean;
  /** Two where it is handed over. */
  readonly channels: readonly CallScript[];
}

export interface SitePlan {
  readonly calls?: number;
  readonly seed?: number;
  /** How long a channel lasts, in units of 6 s. At most 6, or its lchan is needed again. */
  readonly length?: number;
  /** None by default. */
  readonly faultsOf?: (channel: SiteChannel) => Faults;
}

/** With so many calls, each BTS, TRX, gateway and model has met each other one. Of these, one moves and one drops. */
const ROUND = { calls: 24, handedOver: 7, dropped: 16 };
/** In periods, and multiples of 6. */
const CALL_SPACING = 120;
const SET_UP_PERIODS = 60;
const CHANNEL_PERIODS = 294;
const HANDOVER_GAP = 6;
/** No call starts there. */
const HANDOVER_TIMESLOT = 7;
const SPURTS = 4;
/** The codes of system information 3 and 6. */
const SHALL_USE_DTX = { bcch: 1, sacch: 5 };

/** SID_UPDATEs come every `periods` instead of every 8. */
export function updateEvery(periods: number): (frames: Frame[]) => void {
  return (frames) => {
    let sinceUpdate: { frame: Frame; periods: number } | null = null;
    frames.forEach((frame, period) => {
      if (frame.kind !== 'none' && frame.kind !== 'sid-update') sinceUpdate = null;
      else if (sinceUpdate) {
        frames[period] = ++sinceUpdate.periods % periods === 0 ? { ...sinceUpdate.frame } : noFrame(frame.mode);
      } else if (frame.kind === 'sid-update') sinceUpdate = { frame, periods: 0 };
    });
  };
}

/** The faults of the sample: one gateway sets no marker, and one handset model sends its SID_UPDATEs too seldom. */
export function sampleFaults({ gateway, tac }: SiteChannel): Faults {
  return {
    downlinkRtp: gateway === SITE_GATEWAYS[1] ? rewrite(0, Infinity, (packet) => (packet.marker = false)) : undefined,
    mobile: tac === SITE_TACS[0] ? updateEvery(12) : undefined,
  };
}

export function buildSite(plan: SitePlan = {}): { frames: TimedFrame[]; calls: SiteCall[] } {
  const random = seededRandom(plan.seed ?? 1);
  const calls = Array.from({ length: plan.calls ?? ROUND.calls }, (_, index) => planCall(index, random, plan));
  const abis = new Abis().broadcast(-10, 0, SHALL_USE_DTX).broadcast(-10, 1, SHALL_USE_DTX);
  calls.forEach((call, index) => signal(abis, call, index, plan));
  const scripts = calls.flatMap(({ channels }) => channels);
  return { frames: buildFrames(scripts, undefined, abis.events), calls };
}

function planCall(call: number, random: () => number, { faultsOf, length = 1 }: SitePlan): SiteCall {
  const digits = (count: number): string => String(Math.floor(random() * 10 ** count)).padStart(count, '0');
  const [gateway, tac] = [SITE_GATEWAYS[(call >> 2) % 2], SITE_TACS[call % 3]];
  const channelAt = (bts: number, timeslot: number, start: number): CallScript => {
    const place = { bts, trx: (call >> 1) % 2, timeslot };
    return {
      ...place,
      start,
      rate: timeslot < 5 ? 'full' : 'half',
      sources: ['rsl', 'rtp'],
      gateway: { address: gateway, port: 4000 + 2 * (call % 20_000) },
      uplink: conversation(random, length),
      downlink: conversation(random, length),
      faults: faultsOf?.({ call, ...place, gateway, tac }) ?? {},
    };
  };

  const start = SET_UP_PERIODS + call * CALL_SPACING;
  const channels = [channelAt(call % 2, 2 + (call % 5), start)];
  if (call % ROUND.calls === ROUND.handedOver) {
    const next = channelAt(1 - (call % 2), HANDOVER_TIMESLOT, start + length * CHANNEL_PERIODS + HANDOVER_GAP);
    channels.push({ ...next, handoverReference: call % 256 });
  }
  const subscriber = {
    imsi: `00101${digits(10)}`,
    tmsi: `0x1${digits(7)}`,
    imei: `${tac}${digits(6)}01`,
    // Each of a thousand calls has its own.
    number: `447700900${String((101 + 37 * call) % 1000).padStart(3, '0')}`,
  };
  return { subscriber, isOutgoing: random() < 0.6, isDropped: call % ROUND.calls === ROUND.dropped, channels };
}

/** Talk and pauses that fill a channel's time. */
function conversation(random: () => number, length: number): string {
  const spurt = Math.floor(CHANNEL_PERIODS / SPURTS);
  const steps = Array.from({ length: length * SPURTS }, (_, index) => {
    const talk = 16 + Math.floor(random() * 20);
    const rest = index % SPURTS === 0 ? CHANNEL_PERIODS % SPURTS : 0;
    return `talk ${talk}, pause ${spurt + rest - talk}`;
  });
  return steps.join(', ');
}

function signal(
  abis: Abis,
  { subscriber, isOutgoing, isDropped, channels }: SiteCall,
  index: number,
  { length = 1 }: SitePlan,
): void {
  const { imsi, tmsi, imei, number } = subscriber;
  const { start = 0, bts = 0 } = channels[0];
  const first = sdcch(bts, index % 8);
  const begin = start - SET_UP_PERIODS;
  abis
    .open(begin, first, isOutgoing ? LAYER3.serviceRequest({ tmsi }) : LAYER3.pagingResponse({ tmsi }))
    .toMobile(begin + 10, first, LAYER3.imsiRequest())
    .fromMobile(begin + 20, first, LAYER3.identityResponse({ imsi }))
    .fromMobile(begin + 30, first, LAYER3.cipheringComplete(imei));
  if (isOutgoing) abis.fromMobile(begin + 40, first, LAYER3.setupTo(number));
  else abis.toMobile(begin + 40, first, LAYER3.setupFrom(number));
  abis.move(first, channels[0]).release(start, first);
  if (isOutgoing) abis.toMobile(start, tchOf(channels[0]), LAYER3.connect(8));
  else abis.fromMobile(start, tchOf(channels[0]), LAYER3.connect(8));

  if (channels.length > 1) abis.move(tchOf(channels[0]), channels[1]);
  const last = channels[channels.length - 1];
  const end = (last.start ?? 0) + length * CHANNEL_PERIODS;
  if (isDropped) abis.lose(end + 2, tchOf(last));
  else abis.hangUp(end + 2, tchOf(last), isOutgoing ? 0 : 8);
}

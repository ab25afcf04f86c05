// Made-up sites, as the search for causes sees them.
import { seededRandom } from '../../../samples/builder/voice';
import { NO_COST } from '../../cost';
import type { Survey, SurveyedChannel, SurveyedFinding } from '../survey';

export type Fault = Partial<SurveyedFinding> | false;

const SECONDS = 30;
const COUNTS = { speech: 1000, sid_first: 8, sid_update: 60 };

function channelOf(call: number, dice: () => number): SurveyedChannel {
  const oneOf = (count: number): number => Math.floor(dice() * count);
  const [bts, gateway] = [`bts${oneOf(3)}`, `gateway${oneOf(2)}`];
  const track = { tap: 'rtp', codec: 'AMR', start: 0, end: SECONDS, counts: COUNTS } as const;
  return {
    call,
    bts,
    gateway,
    unit: null,
    trx: oneOf(2),
    arfcn: null,
    timeslot: 2 + oneOf(4),
    rate: 'full',
    subscriber: { imsi: null, imei: `0010000${oneOf(5)}${String(call).padStart(6, '0')}01` },
    tracks: [
      { ...track, direction: 'uplink', sender: bts },
      { ...track, direction: 'downlink', sender: gateway },
    ],
  };
}

/** One channel a call. A fault is a warning of lost uplink packets, unless it says otherwise. */
export function siteOf(
  calls: number,
  faultsOf: (channel: SurveyedChannel, dice: () => number) => Fault | Fault[],
  { seed = 1, change = (channel: SurveyedChannel): Partial<SurveyedChannel> => channel } = {},
): Survey {
  const dice = seededRandom(seed);
  const channels = Array.from({ length: calls }, (_, position) => {
    const channel = channelOf(position + 1, dice);
    return { ...channel, ...change(channel) };
  });
  const usual = { rule: 'rtp-loss', severity: 'warning', blame: 'transport', tap: 'rtp', direction: 'uplink' } as const;
  const findings = channels.flatMap((channel) =>
    [faultsOf(channel, dice)].flat().flatMap((fault) => {
      if (!fault) return [];
      const costDirection = fault.direction ?? usual.direction;
      return {
        ...usual,
        channel,
        sender: null,
        occurrences: 1,
        span: null,
        cost: NO_COST,
        costDirection,
        distance: null,
        ...fault,
      };
    }),
  );
  return { channels, findings: findings.map((finding, id) => ({ ...finding, id })) };
}

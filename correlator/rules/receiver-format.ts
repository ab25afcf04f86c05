import type { ChannelContext } from '../channels/context';
import type { RtpTrack } from '../rtp/rtp-track';
import { EntryFlag } from '../track';
import type { Hit } from '../catalog/hit';

/** Whether downlink RTP comes in a form that the BTS takes. */
export function checkFormat({ isOsmoBts }: ChannelContext, { track, recordings, isOsmux }: RtpTrack): Hit[] {
  if (!isOsmoBts || isOsmux || track.direction !== 'downlink' || track.length === 0) return [];
  const isEfficient = recordings.some(({ formatUses }) =>
    formatUses.some(({ format }) => format.packing === 'bandwidth-efficient'),
  );
  const isBundled = (flags: number): boolean => (flags & EntryFlag.Bundled) !== 0;
  const flags = track.flags.subarray(0, track.length);
  const firstBundled = flags.findIndex(isBundled);
  if (!isEfficient && firstBundled < 0) return [];
  const [first, last] = isEfficient ? [0, track.length - 1] : [firstBundled - 1, flags.findLastIndex(isBundled)];
  const hasPacking = recordings[0].format.packing !== null;
  const form = isEfficient ? 'bandwidth-efficient packing' : 'several frames a packet';
  return [
    {
      rule: 'rtp-format-unsupported',
      track,
      period: track.periods[Math.max(0, first)],
      lastPeriod: track.periods[last],
      message: `The gateway sends ${form}; OsmoBTS takes only one ${hasPacking ? 'octet-aligned ' : ''}frame a packet`,
    },
  ];
}

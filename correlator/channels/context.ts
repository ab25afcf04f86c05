import type { Pairing } from '../align/pairing';
import type { Channel } from '../model';
import type { Tolerances } from '../options';
import type { RtpTrack } from '../rtp/rtp-track';
import type { ControlTimes, LchanCall } from '../signalling/lchan-call';
import type { Stay } from '../signalling/stay';
import type { Track } from '../track';
import type { RadioPart } from '../air/presence';
import type { LinkDelays } from '../rtp/timing/link-delays';

/** Packets between two times were not captured. */
export interface CaptureGap {
  readonly fromTime: number;
  readonly toTime: number;
  readonly evidence: string;
  /** How many packets it took, if the capturing host counted them. */
  readonly packets?: number;
}

/** A channel with everything that the rules consult. */
export interface ChannelContext {
  readonly channel: Channel;
  readonly call: LchanCall | null;
  readonly stay: Stay | null;
  readonly radio: ReadonlyMap<Track, RadioPart>;
  /** The tracks from a BTS's log, which are not in `radio`, and how those that are sketches lie beside RTP. */
  readonly logs: readonly RadioPart[];
  readonly sketchPairings: readonly Pairing[];
  readonly rtp: ReadonlyMap<Track, RtpTrack>;
  readonly pairings: readonly Pairing[];
  /** Ascending. */
  readonly control: Pick<ControlTimes, 'facch' | 'uplinkSacch'>;
  /** Complete once all channels of the call are built. */
  readonly captureGaps: readonly CaptureGap[];
  readonly linkDelays: LinkDelays;
  /** The user's codec set, which goes before the signalled one. */
  readonly codecSetOverride: readonly number[] | null;
  /** The downlink is known to be on a carrier other than C0, so it may fall silent. */
  readonly mayDownlinkPause: boolean;
  readonly isOsmoBts: boolean;
  readonly tolerances: Tolerances;
}

/** The confirmed alignment that leads to a track. */
export function pairingInto({ pairings }: ChannelContext, downstream: Track): Pairing | undefined {
  return pairings.find((pairing) => pairing.downstream === downstream && !pairing.estimated);
}

/** The confirmed alignment that leads on from a track. */
export function pairingFrom({ pairings }: ChannelContext, upstream: Track): Pairing | undefined {
  return pairings.find((pairing) => pairing.upstream === upstream && !pairing.estimated);
}

import { FrameKind } from '../../frame';
import { ODD_FLAG } from '../burst';
import type { ReceiverSettings } from '../types';
import { Channel } from './channel';
import { ChannelDecoder } from './channel-decoder';
import { Effort } from './frame-reader';
import type { PeriodWindow } from './period-record';

/** What a control channel, a packet channel or another codec cannot be mistaken for. */
const TELLING_KINDS: ReadonlySet<FrameKind> = new Set([
  FrameKind.Speech,
  FrameKind.SidFirst,
  FrameKind.SidFirstP1,
  FrameKind.SidUpdate,
  FrameKind.Facch,
]);

/** Tries a timeslot's bursts as each of the three channels that it may hold. */
export class ChannelFinder {
  private readonly probes: readonly ChannelDecoder[];

  constructor(timeslot: number, uplink: boolean, settings: readonly (ReceiverSettings | null)[]) {
    const channels = [new Channel('full', 0, uplink), new Channel('half', 0, uplink), new Channel('half', 1, uplink)];
    this.probes = channels.map((channel) => {
      const probe = new ChannelDecoder(channel, timeslot);
      probe.configure(settings[channel.subchannel]);
      return probe;
    });
  }

  /** A channel that `isPossible`, and of which a frame starts in the window's first period. */
  find(window: PeriodWindow, isPossible: (channel: Channel) => boolean): Channel | null {
    for (const probe of this.probes) {
      const { channel } = probe;
      // Control channels set every stealing flag, and two equal blocks of theirs in a row decode as a FACCH.
      const mayBeTraffic = window.first.hasSignal(channel.slots) && window.first.flagSum(channel.slots, ODD_FLAG) > 0;
      if (!mayBeTraffic || !isPossible(channel)) continue;
      if (probe.decode(window, false, Effort.ErrorFree) && TELLING_KINDS.has(probe.report.kind)) return channel;
    }
    return null;
  }
}

import { FrameKind } from '../../frame';
import { ODD_FLAG } from '../burst';
import type { ReceiverSettings } from '../types';
import { type Channel, possibleChannels } from './channel';
import { ChannelDecoder } from './channel-decoder';
import { Effort } from './classifier';
import type { PeriodWindow } from './period-record';

/** What a control channel, a packet channel or a data call cannot be mistaken for. */
const UNMISTAKABLE_KINDS: ReadonlySet<FrameKind> = new Set([
  FrameKind.Speech,
  FrameKind.SidFirst,
  FrameKind.SidFirstP1,
  FrameKind.SidUpdate,
  FrameKind.Sid,
  FrameKind.Facch,
]);

/** Tries a timeslot's bursts as each of the three channels that it may hold. */
export class ChannelFinder {
  private readonly probes: readonly ChannelDecoder[];

  constructor(timeslot: number, uplink: boolean, settings: readonly (ReceiverSettings | null)[]) {
    this.probes = possibleChannels(uplink).map((channel) => {
      const probe = new ChannelDecoder(channel, timeslot);
      probe.configure(settings[channel.subchannel]);
      return probe;
    });
  }

  /** The channels of which a frame starts in the window's first period, but for `known` ones and `taken` slots. */
  find(window: PeriodWindow, taken: number, known: readonly ChannelDecoder[]): Channel[] {
    const found: Channel[] = [];
    for (const probe of this.probes) {
      const { slots } = probe.channel;
      if ((slots & taken) !== 0 || known.some(({ channel }) => channel.slots === slots)) continue;
      // Control channels set every stealing flag, and two equal blocks of theirs in a row decode as a FACCH.
      if (!window.first.hasSignal(slots) || window.first.flagSum(slots, ODD_FLAG) <= 0) continue;
      if (!probe.decode(window, Effort.ErrorFree) || !UNMISTAKABLE_KINDS.has(probe.report.kind)) continue;
      found.push(probe.channel);
      taken |= slots;
    }
    return found;
  }
}

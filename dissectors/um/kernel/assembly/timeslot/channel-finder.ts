import { FrameKind } from '../../../../frame-kind';
import { ODD_FLAG } from '../../../geometry';
import { POSSIBLE_CHANNELS, possibleChannels } from '../frames/channel';
import { PeriodWindow } from '../frames/period-record';
import { Effort } from '../frames/verdict';
import { dispose, Values } from '../memory';
import { Settings } from '../settings';
import { ChannelDecoder } from './channel-decoder';

/** What a control channel, a packet channel or a data call cannot be mistaken for. */
function isUnmistakable(kind: FrameKind): bool {
  const isFirstSid = kind === FrameKind.SidFirst || kind === FrameKind.SidFirstP1;
  const isSid = isFirstSid || kind === FrameKind.SidUpdate || kind === FrameKind.Sid;
  return isSid || kind === FrameKind.Speech || kind === FrameKind.Facch;
}

function isDecoded(slots: i32, known: ChannelDecoder | null): bool {
  return known !== null && (known.channel.slots === slots || isDecoded(slots, known.next));
}

/** Tries a timeslot's bursts as each of the three channels that it may hold. */
@unmanaged
export class ChannelFinder {
  private readonly probes: Values<ChannelDecoder> = Values.of<ChannelDecoder>(POSSIBLE_CHANNELS);

  /** `settings` are by sub-channel. */
  constructor(timeslot: i32, uplink: bool, settings: Values<Settings>) {
    for (let index = 0; index < POSSIBLE_CHANNELS; index++) {
      const probe = new ChannelDecoder(possibleChannels(uplink)[index], timeslot);
      probe.configure(settings[probe.channel.subchannel]);
      this.probes[index] = probe;
    }
  }

  free(): void {
    for (let index = 0; index < POSSIBLE_CHANNELS; index++) this.probes[index].free();
    this.probes.free(POSSIBLE_CHANNELS);
    dispose(this);
  }

  /**
   * A bit for each possible channel of which a frame starts in the window's first period. The `known` channels and the
   * `taken` slots are left out.
   */
  find(window: PeriodWindow, taken: i32, known: ChannelDecoder | null): i32 {
    let found = 0;
    for (let index = 0; index < POSSIBLE_CHANNELS; index++) {
      const probe = this.probes[index];
      const slots = probe.channel.slots;
      if ((slots & taken) !== 0 || isDecoded(slots, known)) continue;
      // Control channels set every stealing flag, and two equal blocks of theirs in a row decode as a FACCH.
      if (!window.first.hasSignal(slots) || window.first.flagSum(slots, ODD_FLAG) <= 0) continue;
      if (!probe.decode(window, Effort.ErrorFree) || !isUnmistakable(probe.verdict.kind)) continue;
      found |= 1 << index;
      taken |= slots;
    }
    return found;
  }
}

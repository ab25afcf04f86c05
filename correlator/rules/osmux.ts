// What an Osmux encoder does to the frames that it is given.
import { FrameKind, KIND_LABELS } from '../../dissectors/frame';
import type { Pairing } from '../align/pairing';
import { type ChannelContext, pairingInto } from '../channels/context';
import { isSid } from '../kinds';
import { OsmuxRecording } from '../rtp/osmux-recording';
import type { RtpTrack } from '../rtp/rtp-track';
import { EntryFlag, type Track } from '../track';
import type { Hit } from '../catalog/hit';
import { KNOWN_CAUSES } from '../catalog/known-causes';

export function checkOsmux(context: ChannelContext, built: RtpTrack): Hit[] {
  return built.isOsmux
    ? [...mixedBatches(built), ...repeatedFrames(built.track, pairingInto(context, built.track))]
    : [];
}

function* mixedBatches({ track, recordings }: RtpTrack): Generator<Hit> {
  const circuits = recordings.filter((recording) => recording instanceof OsmuxRecording);
  for (let index = 1; index < track.length; index++) {
    const closesSpeech = isSid(track.kinds[index]) && track.kinds[index - 1] === FrameKind.Speech;
    if (!closesSpeech || !circuits.some(({ mixedPackets }) => mixedPackets.has(track.packets[index]))) continue;
    yield {
      rule: 'rtp-payload-malformed',
      track,
      period: track.periods[index],
      variant: 'mixed-batch',
      message: 'An Osmux batch of speech ends in a SID, so it is shorter than its header says',
      heard: 'The receiver drops this batch and those after it in the packet: the end of a word is cut off.',
      knownCause: KNOWN_CAUSES.osmuxMixedBatch,
    };
  }
}

/** No mobile sends one SID twice within a batch. Speech may repeat, so only the air shows that a frame is a copy. */
function* repeatedFrames(track: Track, pairing: Pairing | undefined): Generator<Hit> {
  const { kinds, fingerprints } = track;
  const repeats = (index: number): boolean =>
    index < track.length &&
    track.has(index, EntryFlag.Bundled) &&
    kinds[index] === kinds[index - 1] &&
    fingerprints[index] === fingerprints[index - 1];
  const sentFrames = pairing && new FrameTally(pairing.upstream);

  for (let first = 0; first < track.length - 1; first++) {
    let copies = 0;
    while (repeats(first + copies + 1)) copies++;
    const isSpeech = kinds[first] === FrameKind.Speech;
    const isCopied = isSpeech ? copies > 0 && sentFrames?.isSingle(fingerprints[first]) : isSid(kinds[first]);
    if (copies > 0 && isCopied) {
      yield {
        rule: 'frame-mismatch',
        track,
        period: track.periods[first + 1],
        lastPeriod: track.periods[first + copies],
        count: copies,
        isCross: pairing !== undefined,
        severity: isSpeech ? 'warning' : 'info',
        variant: isSpeech ? 'speech-copy' : 'sid-copy',
        message: `Osmux holds a ${isSpeech ? 'speech frame' : KIND_LABELS[kinds[first]]} ${copies + 1} times, though it was sent once`,
        heard: isSpeech ? 'A short stutter.' : 'Nothing: the comfort noise is the same.',
        knownCause: KNOWN_CAUSES.osmuxCopies,
      };
    }
    first += copies;
  }
}

/** How often each frame is on a track, counted when first asked. */
class FrameTally {
  private counts: Map<number, number> | null = null;

  constructor(private readonly track: Track) {}

  isSingle(fingerprint: number): boolean {
    if (this.counts === null) {
      this.counts = new Map();
      for (const own of this.track.fingerprints.subarray(0, this.track.length)) {
        this.counts.set(own, (this.counts.get(own) ?? 0) + 1);
      }
    }
    return this.counts.get(fingerprint) === 1;
  }
}

// Seconds on end in which most frames of a direction are bad.
import { FrameKind, PERIOD_SECONDS } from '../../dissectors/frame';
import { codecOf } from '../../dissectors/known-codecs';
import { type ChannelContext, pairingInto } from '../channels/context';
import { isBad, isSid } from '../kinds';
import type { Span } from '../signalling/stops';
import type { Track } from '../track';
import { durationText } from '../phrases';
import type { Blame } from '../catalog/rules';
import type { Hit } from '../catalog/hit';

/** Longer than a fade at walking speed, and than an lchan waits for its mobile at a handover. */
const SHORTEST_SECONDS = 3;
/** Two seconds of speech, as a stretch may be mostly pause. */
const FEWEST_BAD_FRAMES = 100;
/** Some BTSs send a bad frame for every idle period. A pause is known for so many updates after a good SID. */
const PAUSE_KNOWN_UPDATES = 3;
const LOSS_KINDS = [FrameKind.SpeechBad, FrameKind.SidBad, FrameKind.NoData, FrameKind.Idle];

/** Entries from one bad frame to another, among which the bad outnumber the good. */
interface Stretch {
  readonly first: number;
  last: number;
  bad: number;
  good: number;
}

export function checkUsable(context: ChannelContext): Hit[] {
  const found = new Map<Track, Hit[]>();
  // Tracks are in the order in which frames travel.
  for (const track of context.channel.tracks) {
    if (track.isSketch || track.census.countOf(LOSS_KINDS) < FEWEST_BAD_FRAMES) continue;
    const radio = context.radio.get(track);
    // On the downlink air a BTS fills holes with bad frames, and a sniffer's own reception is not the mobile's.
    if (radio && (track.direction === 'downlink' || radio.presence.isUndecodable)) continue;
    if (radio && context.call?.hopping?.arfcns === null) continue;
    const upstream = pairingInto(context, track)?.upstream;
    if (upstream && found.get(upstream)?.length) continue;
    const stops = context.rtp.get(track)?.recordings.flatMap(({ session }) => session.stops) ?? [];
    found.set(
      track,
      stretchesOf(track, stops)
        .filter((stretch) => isTooLong(track, stretch))
        .map((stretch) => hitOf(track, stretch)),
    );
  }
  return [...found.values()].flat();
}

function isTooLong({ tap, periods, length }: Track, { first, last, bad }: Stretch): boolean {
  // A receiver hears noise before the mobile comes and after it has left.
  if (tap === 'air' && (first === 0 || last === length - 1)) return false;
  return bad >= FEWEST_BAD_FRAMES && (periods[last] - periods[first] + 1) * PERIOD_SECONDS >= SHORTEST_SECONDS;
}

/** A stretch runs until its good frames have made up for the bad, and ends where the bad led by most. */
function stretchesOf(track: Track, stops: readonly Span[]): Stretch[] {
  const { kinds, periods, tap } = track;
  const knownPeriods = PAUSE_KNOWN_UPDATES * codecOf(track.codec).dtx.interval;
  const stretches: Stretch[] = [];
  let open: Stretch | null = null;
  let [bad, good] = [0, 0];
  /** Null while speech is due. */
  let lastSid: number | null = null;
  for (let index = 0; index < track.length; index++) {
    const kind: FrameKind = kinds[index];
    if (kind === FrameKind.Speech) {
      const last = track.endOfSpeechRun(index);
      good += last - index + 1;
      index = last;
      lastSid = null;
      if (good > bad) open = null;
      continue;
    }
    if (isSid(kind)) lastSid = periods[index];
    const isEmpty = tap === 'rtp' && (kind === FrameKind.NoData || kind === FrameKind.Idle);
    const isLoss = lastSid === null ? isBad(kind) || isEmpty : isBad(kind) && periods[index] - lastSid > knownPeriods;
    if (!isLoss || isWithin(stops, track.timeOf(index))) continue;
    // A lead that has shrunk by this much was a stretch of its own.
    if (open === null || open.bad - open.good - (bad - good) > FEWEST_BAD_FRAMES) {
      if (stretches.length > 0 && stretches[stretches.length - 1].bad < FEWEST_BAD_FRAMES) stretches.pop();
      stretches.push((open = { first: index, last: index, bad: 0, good: 0 }));
      [bad, good] = [0, 0];
    }
    if (++bad - good >= open.bad - open.good) Object.assign(open, { last: index, bad, good });
  }
  return stretches;
}

function isWithin(spans: readonly Span[], time: number): boolean {
  return spans.some(({ from, to }) => time >= from && time <= to);
}

function blameOf({ tap, direction }: Track): Blame {
  if (direction === 'uplink') return tap === 'air' ? 'radio' : 'ms-radio-or-bts';
  return direction === 'downlink' ? 'mgw' : 'sender';
}

function hitOf(track: Track, { first, last, bad, good }: Stretch): Hit {
  const [period, lastPeriod] = [track.periods[first], track.periods[last]];
  const state = track.tap === 'air' ? 'could not be decoded' : 'are damaged (Q=0) or empty';
  const origin = track.direction === 'downlink' ? ". They reach the BTS so: this cell's radio is not the cause" : '';
  const length = durationText((lastPeriod - period + 1) * PERIOD_SECONDS);
  const message = `For ${length}, ${bad} of ${bad + good} frames ${state}${origin}`;
  return { rule: 'speech-unusable', track, period, lastPeriod, blame: blameOf(track), message };
}

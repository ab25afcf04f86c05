import { protectedPart } from '../../dissectors/fingerprint';
import { FrameKind } from '../../dissectors/frame';
import type { FrameRows } from '../rtp/frame-rows';
import type { Track } from '../track';
import { addTo } from '../grouping';
import type { ChannelDraft, StreamPart } from './draft';

/** A few frames can be equal in two calls by chance. */
const FEWEST_VOTES = 5;
/** Of a long call, one frame in this many is enough. Chosen by content, so that every tap picks the same. */
const SAMPLING = 8;
/** All frames of the first 30 s count, so that a short call has enough votes. */
const UNSAMPLED_ENTRIES = 1500;
/** A frame in more calls than this is a tone or an announcement. */
const MOST_HOLDERS = 4;

interface Holder {
  readonly draft: ChannelDraft;
  readonly track: Track;
  readonly index: number;
}

interface Candidate {
  readonly radio: ChannelDraft;
  readonly track: Track;
  readonly rtp: ChannelDraft;
  readonly part: StreamPart;
  readonly keys: Set<number>;
  /** Sum over the votes of RTP time less radio time. */
  delay: number;
}

/** Joins channels that have only radio tracks to the RTP that carries the same frames. */
export function bindByPayload(drafts: readonly ChannelDraft[], rows: FrameRows): ChannelDraft[] {
  const radioOnly = drafts.filter(({ streams }) => streams.length === 0);
  const rtpOnly = drafts.filter(({ radio }) => radio.length === 0);
  if (radioOnly.length === 0 || rtpOnly.length === 0) return [...drafts];

  const holders = indexFrames(radioOnly);
  const byTrack = new Map<Track, Candidate[]>();
  for (const rtp of rtpOnly) {
    for (const candidate of rtp.streams.flatMap((part) =>
      candidatesFor(rtp, part, part.recording.log.readInto(rows), holders),
    )) {
      addTo(byTrack, candidate.track, candidate);
    }
  }

  const absorbed = new Set<ChannelDraft>();
  for (const candidates of byTrack.values()) {
    const free = candidates.filter(({ rtp }) => !absorbed.has(rtp));
    const best = nearestToBts(free);
    if (!best || best.radio.streams.some(({ direction }) => direction === best.track.direction)) continue;
    if (best.radio.streams.length > 0 && best.rtp.streams.length > 1) continue;
    best.part.direction = best.track.direction;
    best.radio.streams.push(...best.rtp.streams);
    best.radio.call = best.rtp.call ?? best.radio.call;
    absorbed.add(best.rtp);
  }
  return drafts.filter((draft) => !absorbed.has(draft));
}

function indexFrames(drafts: readonly ChannelDraft[]): Map<number, Holder[]> {
  const holders = new Map<number, Holder[]>();
  for (const draft of drafts) {
    for (const { track } of draft.radio.map((part) => part.recording)) {
      for (let index = 0; index < track.length; index++) {
        const key = protectedPart(track.fingerprints[index]);
        if (track.kinds[index] !== FrameKind.Speech || (index > UNSAMPLED_ENTRIES && key % SAMPLING !== 0)) continue;
        const known = holders.get(key) ?? [];
        if (known.length <= MOST_HOLDERS && known.at(-1)?.track !== track) addTo(holders, key, { draft, track, index });
      }
    }
  }
  return holders;
}

function candidatesFor(
  rtp: ChannelDraft,
  part: StreamPart,
  log: FrameRows,
  holders: Map<number, Holder[]>,
): Candidate[] {
  const candidates = new Map<Track, Candidate>();
  for (let row = 0; row < log.length; row++) {
    const key = protectedPart(log.fingerprint(row));
    const found = log.kind(row) === FrameKind.Speech ? holders.get(key) : undefined;
    if (!found || found.length > MOST_HOLDERS) continue;
    for (const { draft, track, index } of found) {
      const candidate = candidates.get(track) ?? { radio: draft, track, rtp, part, keys: new Set(), delay: 0 };
      candidates.set(track, candidate);
      if (!candidate.keys.has(key)) candidate.delay += log.time(row) - track.timeOf(index);
      candidate.keys.add(key);
    }
  }
  // Among millions of frames some keys agree by chance, but never a good share of a track's.
  const mostVotes = Math.max(0, ...[...candidates.values()].map(({ keys }) => keys.size));
  const fewest = Math.max(FEWEST_VOTES, mostVotes / 2, Math.min(log.length, UNSAMPLED_ENTRIES) / 100);
  return [...candidates.values()].filter((candidate) => candidate.keys.size >= fewest && isPlausible(candidate));
}

function isPlausible({ radio, track, rtp, part }: Candidate): boolean {
  const { timeslot, subchannel } = radio.radio[0].recording.place;
  const lchan = rtp.call?.lchan ?? { timeslot, subchannel };
  const isSameLchan = lchan.timeslot === timeslot && lchan.subchannel === subchannel;
  return isSameLchan && (part.direction === 'unknown' || part.direction === track.direction);
}

/** The same frames pass every leg of a call. The BTS's own stream has them first on the uplink, last on the downlink. */
function nearestToBts(candidates: Candidate[]): Candidate | undefined {
  const mostVotes = Math.max(0, ...candidates.map(({ keys }) => keys.size));
  const distance = ({ delay, keys, track }: Candidate): number =>
    (delay / keys.size) * (track.direction === 'uplink' ? 1 : -1);
  return candidates
    .filter(({ keys }) => keys.size >= mostVotes / 2)
    .sort((first, second) => distance(first) - distance(second))[0];
}

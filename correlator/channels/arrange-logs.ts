// Where a log's tracks stand among the others of their channel.
import { HYPERFRAME, periodOf } from '../../dissectors/um/multiframe';
import type { RadioPart } from '../air/presence';
import { Pairing } from '../align/pairing';
import type { ChannelDraft } from './draft';
import type { Track } from '../track';

const PERIODS_PER_HYPERFRAME = periodOf(HYPERFRAME);

export function isLogged({ recording }: RadioPart): boolean {
  return recording.track.log !== null;
}

function overlap(first: Track, second: Track): boolean {
  return first.direction === second.direction && first.startTime < second.endTime && second.startTime < first.endTime;
}

/**
 * A log that RSL ties to no call joins the bursts of its lchan. Beside bursts or voice frames, which show more, it is
 * only drawn. Of two copies of one log, the longer stays.
 */
export function arrangeLogs(drafts: readonly ChannelDraft[]): ChannelDraft[] {
  const arranged = drafts.filter((draft) => {
    const isLoose = draft.call === null && draft.radio.length > 0 && draft.radio.every(isLogged);
    const host = isLoose && drafts.find((other) => other.radio.some((part) => isSameLchan(draft.radio[0], part)));
    if (host) host.radio.push(...draft.radio);
    return !host;
  });
  for (const { radio } of arranged) {
    for (const part of radio.filter(isLogged).sort((a, b) => a.recording.track.length - b.recording.track.length)) {
      const { track } = part.recording;
      const rivals = radio.filter((other) => other !== part && overlap(other.recording.track, track));
      const better = rivals.find((other) => !isLogged(other) && !other.presence.isUndecodable);
      if (rivals.some(isLogged)) radio.splice(radio.indexOf(part), 1);
      else if (better) drawBeside(track, better.recording.track);
    }
  }
  return arranged;
}

function isSameLchan({ recording: log }: RadioPart, part: RadioPart): boolean {
  const [own, other] = [log.place, part.recording.place];
  if (isLogged(part) || own.carrier.trace || !overlap(log.track, part.recording.track)) return false;
  const isSameSlot = own.timeslot === other.timeslot && own.subchannel === other.subchannel;
  return isSameSlot && own.carrier.trx === other.carrier.trx && [other.carrier.host, ''].includes(own.carrier.host);
}

/** Both count periods by the frame number, so the log takes the other's clock. */
function drawBeside(track: Track, other: Track): void {
  track.isSketch = true;
  const [first] = track.periods;
  const wraps = Math.round((other.clock.periodAt(track.startTime) - first) / PERIODS_PER_HYPERFRAME);
  const lag = other.clock.timeOf(first + wraps * PERIODS_PER_HYPERFRAME) - track.startTime;
  if (track.hasFrameNumbers && Math.abs(lag) < 1) track.clock.shift(lag);
}

/** Places each sketch by RTP, unless the air has placed it. */
export function alignSketches(tracks: readonly Track[]): Pairing[] {
  return tracks.flatMap((sketch) => {
    const beside = sketch.isSketch ? tracks.filter((other) => !other.isSketch && overlap(other, sketch)) : [];
    if (beside.some(({ tap }) => tap !== 'rtp')) return [];
    return beside.flatMap(
      (rtp) => (sketch.direction === 'uplink' ? Pairing.of(sketch, rtp) : Pairing.of(rtp, sketch)) ?? [],
    );
  });
}

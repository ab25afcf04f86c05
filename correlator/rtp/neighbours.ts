import { firstWhere } from '../column';
import { addTo } from '../grouping';
import type { StreamRecording } from './stream-recording';

/** Streams at one port that are looked at before and after a stream. Those beyond belong to other calls. */
const REACH = 16;
/** A stream that starts later than this after another is no sequel to it. */
const SEQUEL_SECONDS = 1;

/** Streams by one of their ends, in order of their first packet. */
class ByEnd {
  private readonly streams = new Map<string, StreamRecording[]>();

  add(end: string, recording: StreamRecording): void {
    addTo(this.streams, end, recording);
  }

  around(end: string, { firstPacket }: StreamRecording): readonly StreamRecording[] {
    const streams = this.streams.get(end) ?? [];
    if (streams.length <= REACH) return streams;
    const position = firstWhere(streams.length, (index) => streams[index].firstPacket >= firstPacket);
    return streams.slice(Math.max(0, position - REACH), position + REACH);
  }
}

/** Tells each RTP stream of the others at its two ports. `recordings` are in order of their first packet. */
export function findNeighbours(recordings: readonly StreamRecording[]): void {
  const streams = recordings.filter(({ transport }) => transport === 'rtp');
  const bySource = new ByEnd();
  const byDestination = new ByEnd();
  for (const stream of streams) {
    bySource.add(stream.sourceKey, stream);
    byDestination.add(stream.destinationKey, stream);
  }

  for (const stream of streams) {
    const { flow, ssrc, format, firstPacket, lastPacket, lastTime, sourceKey, destinationKey } = stream;
    const toSource = byDestination.around(sourceKey, stream);
    // An end may listen on another port than it sends from.
    const toOtherPort = bySource
      .around(destinationKey, stream)
      .filter((other) => other.flow.destination.address === flow.source.address && !toSource.includes(other));
    stream.opposites = toSource
      .concat(toOtherPort)
      .filter((other) => other.firstPacket < lastPacket && other.lastPacket > firstPacket);

    const later = byDestination.around(destinationKey, stream).filter((other) => other.firstPacket > firstPacket);
    stream.insertions = later.filter((other) => other.ssrc !== ssrc && other.lastPacket < lastPacket);
    const next = later.find((other) => other.flow === flow && other.lastPacket > lastPacket);
    const isSequel =
      next !== undefined && (next.formats === stream.formats || Math.abs(next.firstTime - lastTime) < SEQUEL_SECONDS);
    stream.successor = isSequel && next.format.codec !== format.codec ? next : null;
  }
}

import { addTo } from '../grouping';
import { lowerBound } from '../column';
import { endpointText } from '../phrases';
import type { StreamRecording } from './stream-recording';

/** Streams at one port that are looked at before and after a stream. Those beyond belong to other calls. */
const REACH = 16;
/** A stream that starts later than this after another is no sequel to it. */
const SEQUEL_SECONDS = 1;

/** Streams by one of their ends, in order of their first packet. */
class ByEnd {
  private readonly streams = new Map<string, StreamRecording[]>();
  private readonly firstPackets = new Map<string, number[]>();

  add(end: string, recording: StreamRecording): void {
    addTo(this.streams, end, recording);
    addTo(this.firstPackets, end, recording.firstPacket);
  }

  around(end: string, { firstPacket }: StreamRecording): StreamRecording[] {
    const firstPackets = this.firstPackets.get(end) ?? [];
    const position = lowerBound(firstPackets, firstPackets.length, firstPacket);
    return this.streams.get(end)?.slice(Math.max(0, position - REACH), position + REACH) ?? [];
  }
}

/** Tells each RTP stream of the others at its two ports. `recordings` are in order of their first packet. */
export function findNeighbours(recordings: readonly StreamRecording[]): void {
  const streams = recordings.filter(({ transport }) => transport === 'rtp');
  const [bySource, byDestination] = [new ByEnd(), new ByEnd()];
  for (const stream of streams) {
    bySource.add(endpointText(stream.flow.source), stream);
    byDestination.add(endpointText(stream.flow.destination), stream);
  }

  for (const stream of streams) {
    const { flow, ssrc, format, firstPacket, lastPacket, lastTime } = stream;
    const [source, destination] = [endpointText(flow.source), endpointText(flow.destination)];
    // An end may listen on another port than it sends from.
    const toOtherPort = bySource
      .around(destination, stream)
      .filter((other) => other.flow.destination.address === flow.source.address);
    const returning = new Set([...byDestination.around(source, stream), ...toOtherPort]);
    stream.opposites = [...returning].filter(
      (other) => other.firstPacket < lastPacket && other.lastPacket > firstPacket,
    );

    const later = byDestination.around(destination, stream).filter((other) => other.firstPacket > firstPacket);
    stream.insertions = later.filter((other) => other.ssrc !== ssrc && other.lastPacket < lastPacket);
    const next = later.find((other) => other.flow === flow && other.lastPacket > lastPacket);
    const isSequel =
      next !== undefined && (next.formats === stream.formats || Math.abs(next.firstTime - lastTime) < SEQUEL_SECONDS);
    stream.successor = isSequel && next.format.codec !== format.codec ? next : null;
  }
}

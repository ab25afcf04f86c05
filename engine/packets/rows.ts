// The rows of the packet list. Those of speech, which are most, come from the index without reading the file.
import type { Packet, Task } from '../../capture/types';
import { masked } from '../../dissectors/bytes';
import { summarizePacket } from '../../dissectors/describe/describe-packet';
import { KNOWN_PROTOCOLS } from '../../dissectors/known-protocols';
import { Protocol } from '../../dissectors/protocol';
import type { OpenCapture } from '../types';
import { contextOf, placementsOf } from './context';
import { infoText, placeText, toneOf } from './dtx/frame-text';
import type { Placement } from './dtx/placements';
import { RadioWord, RtpWord } from './packed-headers';
import { timeText } from './time-text';
import type { Row, TimeFormat, Tone } from './types';

type Content = Pick<Row, 'source' | 'destination' | 'protocol' | 'info' | 'context' | 'tone'>;

const INDEXED_PROTOCOLS = [Protocol.Rtp, Protocol.Gsmtap, Protocol.Trxd];
const SIGNALLING = ['RSL', 'SIP', 'MGCP'];

function placesText(placements: readonly Placement[]): string {
  const [first] = placements;
  return placements.every(({ channel }) => channel === first.channel) ? placeText(first) : first.track.direction;
}

function indexedContent(open: OpenCapture, packet: number): Content | null {
  const { index } = open;
  const shape = index.shapeOf(packet);
  if (!shape?.flow || !INDEXED_PROTOCOLS.includes(shape.protocol)) return null;
  const placements = placementsOf(open).of(packet);
  if (placements.length === 0 || placements[0].track.log) return null;
  const isRtp = shape.protocol === Protocol.Rtp;
  const clock = index.clockOf(packet);
  const header = isRtp
    ? `seq ${index.detailOf(packet) & RtpWord.DetailSequence}, time ${clock >>> 0}`
    : `FN ${masked(clock, RadioWord.ClockFrameNumber)}`;
  return {
    source: shape.flow.source.address,
    destination: shape.flow.destination.address,
    protocol: isRtp ? placements[0].track.codec : KNOWN_PROTOCOLS.labelOf(shape.protocol),
    info: infoText(placements),
    context: `${placesText(placements)}, ${header}`,
    tone: toneOf(placements),
  };
}

function dissectedContent(open: OpenCapture, packet: Packet): Content {
  const { source, destination, protocol, info, malformed } = summarizePacket(packet, contextOf(open));
  const placements = placementsOf(open).of(packet.number);
  if (placements.at(0)?.track.log) {
    return { source, destination, protocol, info, context: placesText(placements), tone: toneOf(placements) };
  }
  if (placements.length > 0 && !malformed) {
    const context = `${placesText(placements)}, ${info}`;
    return { source, destination, protocol, info: infoText(placements), context, tone: toneOf(placements) };
  }
  const original = placementsOf(open)
    .attached(packet.number)
    .find(({ role }) => role === 'duplicate');
  if (original && !malformed) {
    return {
      source,
      destination,
      protocol,
      info: `[Duplicate] ${info}`,
      context: original.channel.label,
      tone: 'idle',
    };
  }
  const tone: Tone = SIGNALLING.includes(protocol) ? 'signalling' : 'other';
  if (malformed) return { source, destination, protocol, info: `[Malformed] ${info}`, context: '', tone: 'malformed' };
  return { source, destination, protocol, info, context: '', tone };
}

function rowOf(open: OpenCapture, number: number, content: Content, time: string): Row {
  const { source, destination, protocol, info, tone } = content;
  const citations = placementsOf(open).citing(number);
  const severity = citations.at(0)?.finding.severity ?? null;
  const rules = severity && [...new Set(citations.map(({ finding }) => finding.rule))].join(', ');
  const context = rules ? `[${rules}] ${content.context}`.trim() : content.context;
  const length = open.packets.originalLengthOf(number);
  return { number, time, source, destination, protocol, length, fields: [], info, context, tone, severity };
}

/** `packets` ascend, and `previous` is the one shown before them, or 0. */
export async function rowsOf(
  open: OpenCapture,
  packets: Uint32Array,
  timeFormat: TimeFormat,
  task?: Task,
  previous = 0,
): Promise<Row[]> {
  const indexed = Array.from(packets, (packet) => indexedContent(open, packet));
  const dissected: Content[] = [];
  const others = packets.filter((_, row) => indexed[row] === null);
  await open.packets.scan(others, (packet) => dissected.push(dissectedContent(open, packet)), task);
  let next = 0;
  return indexed.map((content, row) => {
    const time = timeText(open, packets[row], timeFormat, packets[row - 1] ?? previous);
    return rowOf(open, packets[row], content ?? dissected[next++], time);
  });
}

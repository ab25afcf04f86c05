import { PERIOD_SECONDS } from '../../dissectors/frame';
import { type Call, lchanNumber, mediaEnds, payloadTypeOf, type TimedFrame } from './call';
import { udpFrame } from './network';
import { packPayload, type PlannedPacket, rtpDatagram } from './rtp';
import { seededRandom } from './voice';

const OSMUX_BATCH_FRAMES = 4;
const OSMUX_AMR = 0x20;
const OSMUX_GOOD = 0x01;

/** One direction's packets as RTP or, if the call asks for it, as Osmux. */
export function mediaFrames(call: Call, packets: readonly PlannedPacket[], uplink: boolean): TimedFrame[] {
  const { bts, gateway } = mediaEnds(call);
  const [source, destination] = uplink ? [bts, gateway] : [gateway, bts];
  const timed = ({ period, delay }: PlannedPacket, payload: Uint8Array): TimedFrame => ({
    time: (call.start + period) * PERIOD_SECONDS + delay,
    bytes: udpFrame(source, destination, payload),
  });
  if (call.sources.includes('osmux')) {
    return batchesOf(packets).map((batch, index) => timed(batch[batch.length - 1], osmuxDatagram(call, batch, index)));
  }

  const random = seededRandom(source.port * 31 + call.start);
  const [ssrc, firstSequence, firstTimestamp] = [0, 1, 2].map(() => Math.floor(random() * 2 ** 32));
  const stream = { ssrc, firstSequence, firstTimestamp, payloadType: payloadTypeOf(call), packing: call.packing };
  return packets.map((packet) => timed(packet, rtpDatagram(packet, stream)));
}

/** A batch holds consecutive frames of one type. */
function batchesOf(packets: readonly PlannedPacket[]): PlannedPacket[][] {
  const batches: PlannedPacket[][] = [];
  for (const packet of packets) {
    const batch = batches.at(-1) ?? [];
    const last = batch.at(-1);
    const continues = last?.period === packet.period - 1 && last.frames[0].frameType === packet.frames[0].frameType;
    if (continues && batch.length < OSMUX_BATCH_FRAMES) batch.push(packet);
    else batches.push([packet]);
  }
  return batches;
}

function osmuxDatagram(call: Call, batch: readonly PlannedPacket[], index: number): Uint8Array {
  const [{ marker, cmr, frames }] = batch;
  const flags = (marker ? 0x80 : 0) | OSMUX_AMR | ((batch.length - 1) << 2) | OSMUX_GOOD;
  const header = Uint8Array.of(flags, index, lchanNumber(call), (frames[0].frameType << 4) | cmr);
  return Buffer.concat([header, ...batch.map((packet) => packPayload(packet, 'octet-aligned').subarray(2))]);
}

// Edits for `Faults` that send a stream in another payload format.
import { FRAME_TYPE_NO_DATA, NARROWBAND, type Packing } from '../../dissectors/amr/modes';
import { PERIOD_SECONDS } from '../../dissectors/frame';
import { renumber, rewrite } from './faults';
import { type AmrFrame, packPayload, type PlannedPacket } from './rtp';

type PacketEdit = (packets: PlannedPacket[]) => void;

const NO_DATA: AmrFrame = { frameType: FRAME_TYPE_NO_DATA, good: true, bits: new Uint8Array(0) };

export function repack(first: number, packing: Packing): PacketEdit {
  return rewrite(first, Infinity, (packet) => (packet.payload = packPayload(packet, packing)));
}

export interface Bundling {
  readonly frames: number;
  /** Packets in an interleaving group. */
  readonly interleaving?: number;
  readonly hasCrc?: boolean;
  readonly isRobustSorted?: boolean;
}

/** Several frames a packet, with the options of RFC 4867 §4.4. */
export function bundle(bundling: Bundling): PacketEdit {
  const { frames: count, interleaving: distance = 1 } = bundling;
  return (packets) => {
    const byPeriod = new Map(packets.map((packet) => [packet.period, packet]));
    const [template] = packets;
    const end = packets[packets.length - 1].period + 1;
    packets.length = 0;
    for (let group = 0; group < end; group += count * distance) {
      const isSilent = Array.from({ length: count * distance }).every((_, offset) => !byPeriod.has(group + offset));
      for (let place = 0; place < distance && !isSilent; place++) {
        const period = group + place;
        const frames = Array.from(
          { length: count },
          (_, index) => byPeriod.get(period + index * distance)?.frames[0] ?? NO_DATA,
        );
        packets.push({
          ...template,
          period,
          delay: template.delay + (count - 1) * distance * PERIOD_SECONDS,
          timestamp: period * NARROWBAND.ticksPerFrame,
          marker: byPeriod.get(period)?.marker ?? false,
          payload: packBundle(template.cmr, frames, bundling, place),
        });
      }
    }
    renumber(packets);
  };
}

function packBundle(
  cmr: number,
  frames: AmrFrame[],
  { interleaving, hasCrc, isRobustSorted }: Bundling,
  place: number,
): Uint8Array {
  const [header, ...entries] = packPayload({ cmr, frames }, 'octet-aligned').subarray(0, 1 + frames.length);
  const bodies = frames.map((frame) => [...packPayload({ cmr, frames: [frame] }, 'octet-aligned').subarray(2)]);
  const longest = Math.max(...bodies.map(({ length }) => length));
  const sorted = Array.from({ length: longest }, (_, byte) => bodies.flatMap((body) => body.slice(byte, byte + 1)));
  return Uint8Array.from([
    header,
    ...(interleaving ? [((interleaving - 1) << 4) | place] : []),
    ...entries,
    // The reader does not check a CRC's value.
    ...(hasCrc ? bodies.filter(({ length }) => length > 0).map(() => 0xa5) : []),
    ...(isRobustSorted ? sorted : bodies).flat(),
  ]);
}

/** TW-TS-006, with the request-or-indication flag and the time alignment byte in every packet. */
export const extend: PacketEdit = rewrite(0, Infinity, (packet) => {
  packet.payload = Uint8Array.of(...packPayload(packet, 'octet-aligned'), 0x02);
  packet.payload[0] |= 0x0a | (packet.period % 2 === 0 ? 0x04 : 0);
});

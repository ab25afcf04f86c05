import { join } from '../../capture/testing/blocks';
import { addSeconds } from '../../capture/timestamp';
import type { PcapngPacket } from '../../capture/write-pcapng';
import type { Dice } from './dice';

const EDGE_BYTES = [0x00, 0x01, 0x7f, 0x80, 0xfe, 0xff];
/** The headers of most packets end before this. */
const HEADER_BYTES = 72;
const LINK_TYPES = [0, 1, 101, 108, 113, 228, 229, 276, 2342, 9999];
const DAY_SECONDS = 86_400;

type ByteMutation = (bytes: Uint8Array, at: number, dice: Dice) => Uint8Array;

const BYTE_MUTATIONS: readonly ByteMutation[] = [
  (bytes, at, dice) => bytes.fill(bytes[at] ^ (1 << dice.below(8)), at, at + 1),
  (bytes, at, dice) => bytes.fill(bytes[at] + dice.below(9) - 4, at, at + 1),
  (bytes, at, dice) => bytes.fill(dice.below(256), at, at + 1),
  (bytes, at, dice) => bytes.fill(dice.pick(EDGE_BYTES), at, at + dice.size(8)),
  (bytes, at, dice) => bytes.copyWithin(dice.below(bytes.length), at, at + dice.size(64)),
  (bytes, at, dice) => join(bytes.subarray(0, at + dice.size(64)), bytes.subarray(at)),
  (bytes, at, dice) => join(bytes.subarray(0, at), bytes.subarray(at + dice.size(64))),
  (bytes, at) => bytes.subarray(0, at),
];

/** A copy with a few changes, half of them in the headers. */
export function mutatedBytes(original: Uint8Array, dice: Dice): Uint8Array {
  let bytes: Uint8Array = new Uint8Array(original);
  for (let left = dice.size(4); left > 0; left--) {
    const reach = dice.pick([bytes.length, Math.min(bytes.length, HEADER_BYTES)]);
    bytes = dice.pick(BYTE_MUTATIONS)(bytes, dice.below(reach), dice);
  }
  return bytes;
}

/** Gives what is to stand in place of a run of packets. */
type RunMutation = (run: PcapngPacket[], dice: Dice) => PcapngPacket[];

const RUN_MUTATIONS: readonly RunMutation[] = [
  (run, dice) => run.map((packet) => ({ ...packet, data: mutatedBytes(packet.data, dice), originalLength: undefined })),
  alterOneField,
  alterOneField,
  () => [],
  (run) => [...run, ...run],
  (run) => run.reverse(),
  (run, dice) => {
    const snapLength = dice.below(2 * HEADER_BYTES);
    return run.map((packet) => ({ ...packet, data: packet.data.subarray(0, snapLength) }));
  },
  (run, dice) => {
    const seconds = (dice.pick([-1, 1]) * dice.size(1000 * DAY_SECONDS)) / dice.pick([1, 1000]);
    return run.map((packet) => ({ ...packet, timestamp: addSeconds(packet.timestamp, seconds) }));
  },
  (run, dice) => run.map((packet, index) => (index > 0 ? packet : { ...packet, linkType: dice.pick(LINK_TYPES) })),
];

/** The same change in every packet of one size gets past checks that a lone stray packet does not. */
function alterOneField(run: PcapngPacket[], dice: Dice): PcapngPacket[] {
  const { length } = dice.pick(run).data;
  const at = dice.below(dice.pick([length, Math.min(length, HEADER_BYTES)]));
  const change = dice.size(255);
  return run.map((packet) => {
    if (packet.data.length !== length) return packet;
    return { ...packet, data: new Uint8Array(packet.data).fill(packet.data[at] ^ change, at, at + 1) };
  });
}

export function mutatedPackets(original: readonly PcapngPacket[], dice: Dice): PcapngPacket[] {
  let packets = [...original];
  for (let left = dice.size(12); left > 0 && packets.length > 0; left--) {
    // Signalling comes first in a capture, and deserves more than its share.
    const start = dice.pick([dice.below(packets.length), dice.size(packets.length) - 1]);
    const end = start + dice.size(packets.length);
    const run = dice.pick(RUN_MUTATIONS)(packets.slice(start, end), dice);
    packets = [...packets.slice(0, start), ...run, ...packets.slice(end)];
  }
  return packets;
}

/** Cuts, repeats and inserts pieces of the text itself and of `words`. */
export function mutatedText(original: string, words: readonly string[], dice: Dice): string {
  let text = original;
  for (let left = dice.size(4); left > 0; left--) {
    const start = dice.below(text.length + 1);
    const end = start + dice.pick([0, dice.size(12)]);
    const someWords = [dice.pick(words), dice.pick(words)];
    const ownPiece = text.slice(dice.below(text.length)).slice(0, 12);
    const piece = dice.pick(['', ...someWords, ownPiece]);
    text = text.slice(0, start) + piece.repeat(dice.pick([1, 1, 1, dice.size(10_000)])) + text.slice(end);
  }
  return text;
}

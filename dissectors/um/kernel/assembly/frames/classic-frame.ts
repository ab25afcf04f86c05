// Puts the bits of a decoded FR, EFR or HR frame in the order of RTP.
import { FRAME_OCTETS } from '../../exchange';
import { bitAt, Octets, setBit } from '../bits';
import { decoded } from '../blocks/block-decoder';
import { ClassicCodec, FrameLayout } from '../blocks/classic';
import { TABLES } from '../blocks/tables';
import { Values } from '../memory';
import { Channel } from './channel';
import { clearFrame } from './verdict';

const MOST_POSITIONS = 8 * FRAME_OCTETS;

/** By position in the frame: the sum of the soft bits of an uncoded bit, which EFR may send three times. */
const VOTES = Values.of<i16>(MOST_POSITIONS);

/** Says whether the copies of each bit agree. */
export function countVotes(codec: ClassicCodec, layout: FrameLayout, channel: Channel): bool {
  const order = layout.order;
  let agree = true;
  memory.fill(VOTES.address, 0, MOST_POSITIONS * sizeof<i16>());
  for (let bit = layout.codedBits; bit < order.count; bit++) {
    const soft: i32 = load<i8>(channel.soft + codec.uncodedPositions[bit - layout.codedBits]);
    const position = order.values[bit];
    if (soft * VOTES[position] < 0) agree = false;
    VOTES[position] += i16(soft);
  }
  return agree;
}

function sortInto(frame: Octets, codec: ClassicCodec, layout: FrameLayout, channel: Channel): void {
  const order = layout.order;
  const places = channel.tables.classic.places.values;
  clearFrame(frame);
  for (let bit = 0; bit < layout.codedBits; bit++) setBit(frame, order.values[bit], bitAt(decoded.data, places[bit]));
  countVotes(codec, layout, channel);
  for (let bit = layout.codedBits; bit < order.count; bit++) {
    const vote = VOTES[order.values[bit]];
    // A bit that was not received must not spoil a SID.
    setBit(frame, order.values[bit], vote === 0 ? layout.sidBit : i32(vote < 0));
  }
}

/** Writes the frame that was just decoded, and says whether it passes the codec's own CRC. */
export function copyClassicFrame(frame: Octets, codec: ClassicCodec, channel: Channel): bool {
  sortInto(frame, codec, codec.voiced, channel);
  // The bits that tell the layout have the same place in each.
  const layout = codec.layoutOf(frame);
  if (layout !== codec.voiced) sortInto(frame, codec, layout, channel);
  frame[0] |= u8(codec.signature << 4);
  const parity: i32 = frame[codec.frameBytes];
  frame[codec.frameBytes] = 0;
  // Unlike the others, this CRC is not sent inverted.
  return parity === (TABLES.enhancedCrc.ofScattered(frame, codec.checkedPositions) ^ 0xff);
}

// The frames of FR, EFR and HR, as RTP carries them. ../../../../classic/ describes the codecs.
import { FrameKind } from '../../../../frame-kind';
import { CodecId } from '../../exchange';
import { Octets, Positions } from '../bits';
import { Values } from '../memory';
import { Trellis } from './trellis';

@unmanaged
export class FrameLayout {
  /** Where each bit that the channel sends lies in the frame. The first `codedBits` are class 1. */
  order: Positions;
  codedBits: i32;
  /** What all bits of the code word are in a SID. */
  sidBit: i32;
  /** Masks over the frame: the code word, and its class 1 bits. */
  codeWord: Octets;
  codedCodeWord: Octets;
}

@unmanaged
export class ClassicCodec {
  id: CodecId;
  frameBytes: i32;
  /** The first 4 bits of a frame; 0 if it has none. */
  signature: i32;
  /** The bits that a CRC of the codec's own covers. */
  checkedPositions: Positions;
  /** Only HR has two layouts, and bits that tell which. */
  voiced: FrameLayout;
  unvoiced: FrameLayout;
  voicingByte: i32;
  voicingMask: i32;
  /** Wrong bits of the code word from which a SID is invalid, and from which it is speech. */
  invalidErrors: i32;
  speechErrors: i32;
  sentCodedBits: i32;
  /** Where the uncoded bits are sent: they follow the coded ones. */
  uncodedPositions: Values<u16>;

  layoutOf(frame: Octets): FrameLayout {
    return (frame[this.voicingByte] & this.voicingMask) !== 0 ? this.voiced : this.unvoiced;
  }

  codeWordErrors(frame: Octets): i32 {
    return this.errorsUnder(this.layoutOf(frame).codeWord, frame);
  }

  /** Those that a radio link does not make unnoticed. */
  codedCodeWordErrors(frame: Octets): i32 {
    return this.errorsUnder(this.layoutOf(frame).codedCodeWord, frame);
  }

  /** Speech, a SID or an invalid SID, as `kindOf` finds it for a frame in RTP. */
  kindOf(frame: Octets): FrameKind {
    const errors = this.codeWordErrors(frame);
    const sidErrors = this.id === CodecId.HalfRate ? this.codedCodeWordErrors(frame) : errors;
    if (sidErrors >= this.invalidErrors) return errors >= this.speechErrors ? FrameKind.Speech : FrameKind.SidInvalid;
    return this.layoutOf(frame) === this.voiced ? FrameKind.Sid : FrameKind.SidInvalid;
  }

  private errorsUnder(mask: Octets, frame: Octets): i32 {
    const expected = -this.voiced.sidBit;
    let errors = 0;
    for (let byte = 0; byte < this.frameBytes; byte++) errors += popcnt((expected ^ frame[byte]) & mask[byte]);
    return errors;
  }
}

/** The channel coding that the classic codecs of one rate share. */
@unmanaged
export class ClassicCoding {
  trellis: Trellis;
  inputBits: i32;
  /** For each class 1 bit, in the codec's order: its place in the input of the code. */
  places: Positions;
  /** The places of the bits that the CRC covers, and that of the first of its own. */
  checkedPlaces: Positions;
  parityPlace: i32;
  /** EFR and FR, or HR alone. */
  firstCodec: ClassicCodec;
  secondCodec: ClassicCodec | null;
}

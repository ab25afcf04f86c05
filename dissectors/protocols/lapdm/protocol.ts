// LAPDm (TS 44.006), read far enough to put segmented layer 3 messages together.
import { masked } from '../../bytes';
import type { ProtocolDefinition } from '../../reading/definition';

export const enum LapdmAt {
  Address = 0,
  Control = 1,
  Length = 2,
  Information = 3,
}

export const enum LapdmMask {
  Sapi = 0x1c,
  NotInformation = 0x01,
  SendSequence = 0x0e,
  Poll = 0x10,
  Length = 0xfc,
  More = 0x02,
}

/** Power level and timing advance come before the LAPDm frame on a SACCH (TS 44.004 §7). */
export const SACCH_HEADER = 2;
export const UNNUMBERED_INFORMATION = 0x03;
const SEQUENCE_MODULUS = 8;
/** The longest layer 3 message that LAPDm carries. */
const MAX_MESSAGE = 251;

function informationLength(bytes: Uint8Array, frame: number): number {
  return masked(bytes[frame + LapdmAt.Length], LapdmMask.Length);
}

/** §5.4.2.3: a UI frame without content. */
export function isFillFrame(bytes: Uint8Array, frame: number): boolean {
  const control = bytes[frame + LapdmAt.Control] & ~LapdmMask.Poll;
  return control === UNNUMBERED_INFORMATION && informationLength(bytes, frame) === 0;
}

/** The control field, without its poll bit and its sequence numbers (§3.8.1). */
export const enum FrameType {
  Information = 0x00,
  UnnumberedInformation = 0x03,
  Sabm = 0x2f,
  Acknowledge = 0x63,
}

export function frameTypeOf(bytes: Uint8Array, frame: number): FrameType {
  const control = bytes[frame + LapdmAt.Control];
  return control & LapdmMask.NotInformation ? control & ~LapdmMask.Poll : FrameType.Information;
}

/** SAPI 0, where RR, MM and CC travel. */
export function isOnSignallingLink(bytes: Uint8Array, frame: number): boolean {
  return (bytes[frame + LapdmAt.Address] & LapdmMask.Sapi) === 0;
}

/** Null if the frame's length exceeds its block. */
export function informationOf(bytes: Uint8Array, frame: number, end: number): Uint8Array | null {
  const start = frame + LapdmAt.Information;
  const length = informationLength(bytes, frame);
  return start + length <= end ? bytes.subarray(start, start + length) : null;
}

/** One direction of one data link. */
export class LapdmReceiver {
  /** Those that carried the last message. */
  packets: number[] = [];
  private segments: number[] = [];
  private lastSequence = -1;
  private lastContent = '';

  /** Takes an I frame, and gives the message that it completes. */
  add(bytes: Uint8Array, frame: number, packet: number): Uint8Array | null {
    const sequence = masked(bytes[frame + LapdmAt.Control], LapdmMask.SendSequence);
    const start = frame + LapdmAt.Information;
    const information = bytes.subarray(start, start + informationLength(bytes, frame));
    const content = String.fromCharCode(...information);
    if (sequence === this.lastSequence && content === this.lastContent) return null;

    const continues = this.segments.length > 0 && sequence === (this.lastSequence + 1) % SEQUENCE_MODULUS;
    if (!continues || this.segments.length > MAX_MESSAGE) {
      this.segments = [];
      this.packets = [];
    }
    this.lastSequence = sequence;
    this.lastContent = content;
    this.segments.push(...information);
    this.packets.push(packet);
    if (bytes[frame + LapdmAt.Length] & LapdmMask.More) return null;
    return Uint8Array.from(this.segments.splice(0));
  }

  /** A new link counts from 0 again, and may well repeat the last one's message. */
  restart(): void {
    this.segments = [];
    this.lastSequence = -1;
  }
}

/** In GSMTAP's frames of a dedicated channel. */
export const LAPDM: ProtocolDefinition = { label: 'LAPDm' };

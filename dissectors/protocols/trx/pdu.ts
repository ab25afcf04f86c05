// TRXD, the bursts between osmo-bts-trx and its transceiver (osmo-gsm-manuals, "TRX Interface").
import { u32 } from '../../bytes';
import { BurstType } from '../../events';
import { BURST_BITS } from '../../um/geometry';
import { HYPERFRAME } from '../../um/multiframe';

/** Versions 0 and 1. */
export const enum TrxdAt {
  FrameNumber = 1,
  /** RSSI from the transceiver, attenuation towards it. The bits follow it that way. */
  Level = 5,
  TimeOfArrival = 6,
  /** Version 0 has its bits here. */
  Modulation = 8,
  Interference = 9,
}

export const enum Trxd2At {
  Batch = 1,
  Modulation = 2,
  Level = 3,
  /** The power imbalance, towards the transceiver. */
  TimeOfArrival = 4,
  Interference = 6,
  /** Only the first PDU of a datagram has it. */
  FrameNumber = 8,
}

export const enum TrxdMask {
  Version = 0xf0,
  Reserved = 0x08,
  Timeslot = 0x07,
}

export const enum BatchMask {
  More = 0x80,
  Shadow = 0x40,
  Trx = 0x3f,
}

export const enum ModulationMask {
  Nothing = 0x80,
  Modulation = 0x78,
  TrainingSequence = 0x07,
}

export const TRANSMIT_HEADER = 6;
const VERSION_0_HEADER = 8;
const VERSION_1_HEADER = 11;
const FIRST_BATCHED_HEADER = 12;
export const LATER_BATCHED_HEADER = 8;
const LAST_VERSION = 2;
const EDGE_BITS = 444;
/** Old transceivers end a version 0 datagram with two bytes more. */
const LEGACY_PADDING = 2;
const ACCESS_MODULATION = 0b0110;
const LAST_GMSK_MODULATION = 0b0011;
/** By the four modulation bits: GMSK, 8-PSK, access burst, reserved, 16-QAM, 32-QAM, AQPSK. */
const BITS_BY_MODULATION = [148, 148, 148, 148, 444, 444, 148, -1, 592, 592, 740, 740, 296, 296, 296, 296];

function isBurstSize(bits: number): boolean {
  return bits === BURST_BITS || bits === EDGE_BITS;
}

/** One PDU, parsed in place. One object serves many. */
export class TrxdPdu {
  version = 0;
  timeslot = 0;
  frameNumber = 0;
  fromTransceiver = false;
  /** Version 2 only; -1 otherwise. */
  trx = -1;
  isShadow = false;
  hasNext = false;
  /** False for the later PDUs of a batch. */
  isFirst = true;
  type = BurstType.Normal;
  /** -dBm from the transceiver; attenuation in dB towards it. */
  level = 0;
  /** The PDU starts at `start`, and has one byte a bit in `[bitsAt..end)`. */
  start = 0;
  bitsAt = 0;
  end = 0;

  /** Reads a datagram's first PDU, whose bits may reach into the `missing` bytes. False if it is none, going that way. */
  parseFirst(bytes: Uint8Array, start: number, end: number, missing: number, fromTransceiver: boolean): boolean {
    this.isFirst = true;
    this.version = bytes[start] >> 4;
    this.fromTransceiver = fromTransceiver;
    if (this.version > LAST_VERSION) return false;
    const isBatched = this.version === LAST_VERSION;
    this.frameNumber = u32(bytes, start + (isBatched ? Trxd2At.FrameNumber : TrxdAt.FrameNumber));
    if (this.frameNumber >= HYPERFRAME) return false;
    const fits = isBatched
      ? this.parseBatched(bytes, start, FIRST_BATCHED_HEADER, end + missing)
      : this.parseSingle(bytes, start, end + missing);
    return fits && this.bitsAt <= end;
  }

  parseNext(bytes: Uint8Array, end: number): boolean {
    if (!this.hasNext || !this.parseBatched(bytes, this.end, LATER_BATCHED_HEADER, end)) return false;
    this.isFirst = false;
    return true;
  }

  private parseSingle(bytes: Uint8Array, start: number, end: number): boolean {
    this.start = start;
    this.timeslot = bytes[start] & TrxdMask.Timeslot;
    this.level = bytes[start + TrxdAt.Level];
    this.trx = -1;
    this.isShadow = false;
    this.hasNext = false;
    if (this.fromTransceiver && this.version === 1) {
      this.bitsAt = start + VERSION_1_HEADER;
      return this.applyModulation(bytes[start + TrxdAt.Modulation], end);
    }
    this.bitsAt = start + (this.fromTransceiver ? VERSION_0_HEADER : TRANSMIT_HEADER);
    // trxcon sends the header alone for a slot in which it has nothing to transmit.
    if (!this.fromTransceiver && this.bitsAt === end) return this.applyModulation(ModulationMask.Nothing, end);
    const isPadded = this.fromTransceiver && !isBurstSize(end - this.bitsAt);
    this.end = isPadded ? end - LEGACY_PADDING : end;
    this.type = this.end - this.bitsAt === BURST_BITS ? BurstType.Normal : BurstType.Other;
    return isBurstSize(this.end - this.bitsAt);
  }

  private parseBatched(bytes: Uint8Array, start: number, headerLength: number, end: number): boolean {
    this.start = start;
    this.bitsAt = start + headerLength;
    const batch = bytes[start + Trxd2At.Batch];
    this.timeslot = bytes[start] & TrxdMask.Timeslot;
    this.level = bytes[start + Trxd2At.Level];
    this.trx = batch & BatchMask.Trx;
    this.isShadow = (batch & BatchMask.Shadow) !== 0;
    this.hasNext = (batch & BatchMask.More) !== 0;
    return this.applyModulation(bytes[start + Trxd2At.Modulation], end);
  }

  private applyModulation(byte: number, end: number): boolean {
    if (byte & ModulationMask.Nothing) {
      this.type = BurstType.Nothing;
      this.end = this.bitsAt;
      return this.end <= end;
    }
    const modulation = (byte & ModulationMask.Modulation) >> 3;
    if (modulation <= LAST_GMSK_MODULATION) this.type = BurstType.Normal;
    else this.type = modulation === ACCESS_MODULATION ? BurstType.Access : BurstType.Other;
    this.end = this.bitsAt + BITS_BY_MODULATION[modulation];
    return this.end > this.bitsAt && this.end <= end;
  }

  /**
   * For a datagram on an unknown port: whether it is TRXD to the last byte. If so its first PDU is parsed, with the
   * direction that the content shows: only a transceiver sends soft bits or reports an empty slot.
   */
  recognise(bytes: Uint8Array, start: number, end: number): boolean {
    if (end - start < VERSION_1_HEADER || bytes[start] & TrxdMask.Reserved) return false;
    return this.fills(bytes, start, end, false) || this.fills(bytes, start, end, true);
  }

  private fills(bytes: Uint8Array, start: number, end: number, fromTransceiver: boolean): boolean {
    if (!this.parseFirst(bytes, start, end, 0, fromTransceiver)) return false;
    do {
      if (!fromTransceiver && (this.type === BurstType.Nothing || !this.hasHardBits(bytes))) return false;
    } while (this.parseNext(bytes, end));
    const isExact = this.end === end || this.version === 0;
    return isExact && this.parseFirst(bytes, start, end, 0, fromTransceiver);
  }

  private hasHardBits(bytes: Uint8Array): boolean {
    for (let at = this.bitsAt; at < this.end; at++) if (bytes[at] > 1) return false;
    return true;
  }
}

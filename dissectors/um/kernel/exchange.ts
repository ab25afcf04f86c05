// What TypeScript and the kernel hand each other in its memory. Structures are given as the indices of 32-bit words.
// The kernel compiles this file too, so it must stay valid AssemblyScript.
import { BURST_BITS } from '../geometry';

/** Where the tables lie. Address 0 stands for null. */
export const TABLES_ADDRESS = 16;

/** In pages of 64 KiB. Addresses stay below 2³¹, so that JavaScript takes them for positive. */
export const FIRST_PAGES = 32;
export const MOST_PAGES = 32_000;

/** The longest frame, that of FR, and the byte in which a CRC follows it. */
export const FRAME_OCTETS = 34;
/** Holds a frame of AMR 12.2. */
export const SPEECH_OCTETS = 32;
export const LONGEST_KEY = 16;
/** Two schedules of eight rounds, each with eight keys of 16 bits. */
export const KASUMI_SCHEDULE_BYTES = 256;
/** The length of a table of what a soft bit is worth, by its magnitude: 0 to 128, and one more so that they make pairs. */
export const MAGNITUDES = 130;
/** The in-band index has two bits. */
export const IN_BAND_INDICES = 4;
/** Stands for an in-band index, or the index of a pattern, where there is none. */
export const NO_INDEX = -1;

export const enum RateId {
  Unknown,
  Full,
  Half,
}

export const enum CodecId {
  Unknown,
  Amr,
  Enhanced,
  FullRate,
  HalfRate,
}

/** What one half of a period holds. */
export const enum Content {
  /** Coded bits, noise or nothing. */
  Other,
  /** All zeros or all ones. */
  Blank,
  /** Even: SID_FIRST or its P1. Odd: a full-rate SID_UPDATE, the end of a P1, or SID_UPDATE_INH. */
  Marker,
  /** Half rate only. Even: SID_UPDATE. Odd: its end, or SID_FIRST_INH. */
  InverseMarker,
  /** Even: SID_FIRST_P2. Odd: ONSET. */
  RepeatedInBand,
  Ratscch,
}

/** A burst. The time and the unwrapped frame number are doubles, so `Count` must be even to keep them aligned. */
export const enum BurstWord {
  Time = 0,
  FrameNumber = 2,
  Packet = 4,
  Level,
  Type,
  Format,
  EverySlotReported,
  /** One byte a bit. */
  Bits,
  Count = Bits + BURST_BITS / 4,
}

/** An `AirPeriod`. The time is a double, so `Count` must be even. */
export const enum PeriodWord {
  Time = 0,
  Period = 2,
  ReportedAt,
  BitErrors,
  SacchLevel,
  Level,
  /** See `PeriodByte`. */
  Bytes,
  BurstPackets = Bytes + 4,
  /** These two have a byte for each burst. */
  BurstLevels = BurstPackets + 4,
  BurstErrors,
  Bits,
  Count = Bits + 9,
}

/** The small values of an `AirPeriod`, counted in bytes from its start. */
export const enum PeriodByte {
  Rate = 4 * PeriodWord.Bytes,
  Subchannel,
  Codec,
  Kind,
  LeadIn,
  Mode,
  Inhibited,
  IndexBeyondSet,
  SacchHeard,
  Reception,
  AccessBurst,
  GoodBursts,
  DummyBursts,
}

/** `ReceiverSettings`. All zeros say that nothing is known. */
export const enum SettingsWord {
  Rate,
  Codec,
  /** The number of modes in the codec set, the first four of them as bytes, and a bit for each of all. */
  SetSize,
  SetModes,
  SetMembers,
  StartIndex,
  IsCipherSupported,
  /** 0 in clear. */
  Algorithm,
  KeyLength,
  Key,
  KasumiSchedules = Key + LONGEST_KEY / 4,
  Count = KasumiSchedules + KASUMI_SCHEDULE_BYTES / 4,
}

export const BURST_SIZE = 4 * BurstWord.Count;
export const PERIOD_SIZE = 4 * PeriodWord.Count;
export const SETTINGS_SIZE = 4 * SettingsWord.Count;

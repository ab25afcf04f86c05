/** What one 20 ms period holds. A frame belongs to the period in which it starts. */
export const enum FrameKind {
  /** Seen to be empty. */
  Idle,
  /** Not observed. */
  Unknown,
  Speech,
  /** Sent but not decodable, or Q=0. */
  SpeechBad,
  SidFirst,
  SidFirstP1,
  SidFirstP2,
  SidUpdate,
  SidBad,
  Facch,
  /** An explicit "no frame": FT 15. An empty RTP payload is `Idle`. */
  NoData,
  /** The second period of a half-rate SID_UPDATE or FACCH. */
  Continuation,
  /** What a BTS without downlink DTX sends in pauses: a LAPDm fill frame, or zero speech with an inverted CRC. */
  Filler,
  /** Well received bursts in which no frame starts. */
  Unused,
  Ratscch,
  /** FR, HR and EFR have one kind of SID: a frame that holds a code word in the place of speech. */
  Sid,
  /** Its code word is damaged, or it is marked as bad. The pause goes on with the old noise. */
  SidInvalid,
}

/** What the odd half of a period holds beside the frame that starts in its even half. */
export const enum LeadIn {
  /** The end of the previous frame, or nothing that can be judged. */
  None,
  Onset,
  SidFirstInh,
  SidUpdateInh,
  /** Received well, and neither an ONSET, an inhibit nor the end of a speech or FACCH frame. */
  Absent,
}

export type Rate = 'full' | 'half';

/** Stands for a mode where none is known. */
export const NO_MODE = 15;

export const PERIOD_SECONDS = 0.02;

/** Names in JSON and in filters, by `FrameKind`. */
export const KIND_NAMES = [
  'idle',
  'unknown',
  'speech',
  'speech_bad',
  'sid_first',
  'sid_first_p1',
  'sid_first_p2',
  'sid_update',
  'sid_bad',
  'facch',
  'no_data',
  'continuation',
  'filler',
  'unused',
  'ratscch',
  'sid',
  'sid_invalid',
] as const;

/** Names for people, by `FrameKind`. */
export const KIND_LABELS = [
  'idle',
  'not observed',
  'speech',
  'bad frame',
  'SID_FIRST',
  'SID_FIRST_P1',
  'SID_FIRST_P2',
  'SID_UPDATE',
  'bad SID',
  'FACCH',
  'NO_DATA',
  'second period',
  'filler',
  'bursts without a frame',
  'RATSCCH',
  'SID',
  'invalid SID',
] as const;

/** By `LeadIn`; null where the half is no frame of its own. */
export const LEAD_IN_NAMES = [null, 'onset', 'sid_first_inh', 'sid_update_inh', null] as const;
export const LEAD_IN_LABELS = [null, 'ONSET', 'SID_FIRST_INH', 'SID_UPDATE_INH', null] as const;

/** Speech and SIDs belong to one codec. A FACCH, a filler and a bad frame look the same in all. */
export function showsCodec(kind: FrameKind): boolean {
  return (
    kind === FrameKind.Speech || (kind >= FrameKind.SidFirst && kind <= FrameKind.SidUpdate) || kind >= FrameKind.Sid
  );
}

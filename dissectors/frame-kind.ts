// The kernel compiles this file too, so it must stay valid AssemblyScript.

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

/** Stands for a mode where none is known. */
export const NO_MODE = 15;

/** Speech and SIDs belong to one codec. A FACCH, a filler and a bad frame look the same in all. */
export function showsCodec(kind: FrameKind): boolean {
  return (
    kind === FrameKind.Speech || (kind >= FrameKind.SidFirst && kind <= FrameKind.SidUpdate) || kind >= FrameKind.Sid
  );
}

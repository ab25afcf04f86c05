import { FrameKind } from '../dissectors/frame';

export function isSidFirst(kind: FrameKind): boolean {
  return kind === FrameKind.SidFirst || kind === FrameKind.SidFirstP1;
}

/** A speech frame with a code word in it, which is sent over two periods as speech is. */
export function isCodeWordSid(kind: FrameKind): boolean {
  return kind === FrameKind.Sid || kind === FrameKind.SidInvalid;
}

/** A SID that tells its receiver of the pause. P2 is the rest of P1, not a SID of its own. */
export function isSid(kind: FrameKind): boolean {
  return isSidFirst(kind) || kind === FrameKind.SidUpdate || isCodeWordSid(kind);
}

/** A SID with fresh comfort noise. */
export function carriesNoise(kind: FrameKind): boolean {
  return kind === FrameKind.SidUpdate || kind === FrameKind.Sid;
}

export function isBad(kind: FrameKind): boolean {
  return kind === FrameKind.SpeechBad || kind === FrameKind.SidBad;
}

/** Observed, and known to hold no frame. */
export function isEmpty(kind: FrameKind): boolean {
  return kind === FrameKind.Idle || kind === FrameKind.NoData || kind === FrameKind.Unused;
}

/** Takes the place of speech on the air. */
export function isSignalling(kind: FrameKind): boolean {
  return kind === FrameKind.Facch || kind === FrameKind.Ratscch;
}

/** Recognised for what it is, which proves that the sender is heard. */
export function isDecoded(kind: FrameKind): boolean {
  return !isEmpty(kind) && !isBad(kind) && kind !== FrameKind.Unknown;
}

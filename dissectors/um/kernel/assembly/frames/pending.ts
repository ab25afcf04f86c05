import { FrameKind } from '../../../../frame-kind';
import { Content } from '../../exchange';

/** What a period leaves for the next. */
export const enum Pending {
  /** The period was not received, or not understood. */
  Unknown,
  Nothing,
  /** The odd half ends a speech frame or a FACCH. */
  Tail,
  /** The same, from a frame so damaged or so empty that its end may be something else. */
  DoubtfulTail,
  /** At half rate, the period belongs to what was just reported. */
  FacchRest,
  UpdateRest,
  RatscchData,
  /** At half rate, the period either completes the SID or cuts it short. */
  SidFirstOpen,
  UpdateOpen,
}

export function isTail(pending: Pending): bool {
  return pending === Pending.Tail || pending === Pending.DoubtfulTail;
}

export function isOpenSid(pending: Pending): bool {
  return pending === Pending.SidFirstOpen || pending === Pending.UpdateOpen;
}

/** In an odd half, each marker ends one kind of SID and inhibits the other. */
export function isInhibit(pending: Pending, odd: Content): bool {
  if (pending === Pending.SidFirstOpen) return odd === Content.InverseMarker;
  return pending === Pending.UpdateOpen && odd === Content.Marker;
}

/** The frames that need an ONSET or an inhibit beside them when they end a pause. */
export function isTalk(kind: FrameKind): bool {
  return (
    kind === FrameKind.Speech || kind === FrameKind.Facch || kind === FrameKind.Filler || kind === FrameKind.Ratscch
  );
}

// What a layer 3 message on a dedicated channel does to the mobile's connection.
import type { ConnectionStep, MobileIdentity, MoveCommand } from '../../events';
import { readCallProgress } from './call-progress';
import {
  afterFirstOctets,
  AREA_BYTES,
  callElements,
  CallTag,
  identitySpansOf,
  readIdentity,
  readNumber,
} from './identities';
import { messageKindOf, MessageKind } from './message-kinds';
import { CHANNEL_DESCRIPTION_BYTES, readChannelDescription } from './rr-elements';
import { ASSIGNING_LAYOUTS } from './rr-messages';

/** TS 24.008 §10.5.3.3: an ordinary call, and an emergency call. */
const CALL_SERVICES: readonly number[] = [1, 2];
/** §10.5.4.11: network out of order, temporary failure, resources unavailable. */
const NETWORK_FAILURES: readonly number[] = [38, 41, 47];
/** TS 44.018 §10.5.2.31: the abnormal releases, and pre-emption. */
const RR_FAILURES: readonly number[] = [1, 2, 3, 4, 5];
export const CAUSE_MASK = 0x7f;

function identityIn(message: Uint8Array): MobileIdentity | null {
  const span = identitySpansOf(message, 0, message.length).at(0);
  return span ? readIdentity(message, span) : null;
}

function areaAt(message: Uint8Array, at: number): string {
  return message.subarray(at, at + AREA_BYTES).join();
}

function readMove(message: Uint8Array, isHandover: boolean): MoveCommand | null {
  const layout = ASSIGNING_LAYOUTS.get(message[1]);
  if (!layout || layout.elementsAt > message.length) return null;
  const { channelAt } = layout;
  const { arfcn, sequence } = readChannelDescription(message, channelAt);
  const handoverReference = isHandover ? message[channelAt + CHANNEL_DESCRIPTION_BYTES] : null;
  return { type: 'move', channelNumber: message[channelAt], arfcn, sequence, handoverReference };
}

function readCallControl(message: Uint8Array, kind: MessageKind, isFromMobile: boolean): ConnectionStep | null {
  const progress = readCallProgress(message, isFromMobile);
  if (!progress) return null;
  const otherParty = isFromMobile ? CallTag.CalledNumber : CallTag.CallingNumber;
  let number: string | null = null;
  let causeStart = kind === MessageKind.Disconnect ? 3 : null;
  for (const element = callElements(message, 0, message.length); element.next();) {
    if (element.tag === otherParty && kind === MessageKind.Setup) number = readNumber(element) || null;
    else if (element.tag === CallTag.Cause) causeStart ??= element.start;
  }
  const cause = causeStart === null ? 0 : message[afterFirstOctets(message, causeStart)] & CAUSE_MASK;
  return { type: 'call-control', progress, number, isFailure: NETWORK_FAILURES.includes(cause) };
}

/** Null for a message that tells nothing of who is on the channel, or of where the call goes. */
export function readConnectionStep(message: Uint8Array, isFromMobile: boolean): ConnectionStep | null {
  const kind = messageKindOf(message, 0, message.length);
  const identity = identityIn(message);
  switch (kind) {
    case MessageKind.ServiceRequest:
      return { type: 'request', identity, isForCall: CALL_SERVICES.includes(message[2] & 0x0f), area: null };
    case MessageKind.PagingResponse:
    case MessageKind.ReestablishmentRequest:
      return { type: 'request', identity, isForCall: true, area: null };
    case MessageKind.Detach:
      return { type: 'request', identity, isForCall: false, area: null };
    case MessageKind.LocationUpdatingRequest:
      return { type: 'request', identity, isForCall: false, area: areaAt(message, 3) };
    case MessageKind.IdentityResponse:
    case MessageKind.CipheringComplete:
      return identity && { type: 'identity', identity };
    case MessageKind.LocationUpdatingAccept:
    case MessageKind.TmsiReallocation:
      return (
        identity && {
          type: 'new-tmsi',
          tmsi: identity.kind === 'tmsi' ? identity.text : null,
          area: areaAt(message, 2),
        }
      );
    case MessageKind.AssignmentCommand:
    case MessageKind.HandoverCommand:
      return readMove(message, kind === MessageKind.HandoverCommand);
    case MessageKind.AssignmentComplete:
    case MessageKind.HandoverComplete:
      return { type: 'move-complete' };
    case MessageKind.AssignmentFailure:
    case MessageKind.HandoverFailure:
      return { type: 'move-failed' };
    case MessageKind.ChannelRelease:
      return { type: 'dismissed', isFailure: RR_FAILURES.includes(message[2]) };
    default:
      return readCallControl(message, kind, isFromMobile);
  }
}

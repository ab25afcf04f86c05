// What an RSL message about an SDCCH or a TCH does to the connection of the mobile on it.
import type { ConnectionStep, RslMessage } from '../../events';
import { readConnectionStep } from '../layer3/connection-steps';
import { RslAt, rslElements, RslMask, RslTag, RslType } from './messages';

/** §9.3.22: the mobile acknowledged none of the repeats of a frame. */
const T200_EXPIRED = 1;
const SAPI_MASK = 0x07;

/** The messages that may give a step, and whether the BTS sends them. */
export const IS_FROM_BTS: ReadonlyMap<number, boolean> = new Map([
  [RslType.DataRequest, false],
  [RslType.DataIndication, true],
  [RslType.ErrorIndication, true],
  [RslType.EstablishIndication, true],
  [RslType.Activation, false],
  [RslType.ActivationNack, true],
  [RslType.ConnectionFailure, true],
  [RslType.HandoverDetection, true],
  [RslType.ReleaseAck, true],
]);

export function elementOf(message: Uint8Array, tag: RslTag): Uint8Array | null {
  for (const element = rslElements(message, 0, message.length); element.next();) {
    if (element.tag === tag) return element.value;
  }
  return null;
}

/** Short messages have a link of their own, which comes and goes in mid-call. */
function isOnSignallingLink(message: Uint8Array): boolean {
  const identifier = elementOf(message, RslTag.LinkIdentifier);
  return identifier !== null && (identifier[0] & (RslMask.LinkChannel | SAPI_MASK)) === 0;
}

/** `read` has the message's elements, completed by what OML has told. */
export function readRslStep(message: Uint8Array, read: Pick<RslMessage, 'arfcn' | 'hopping'>): ConnectionStep | null {
  const type = message[RslAt.Type];
  if (type === RslType.Activation) {
    const handoverReference = elementOf(message, RslTag.HandoverReference)?.[0] ?? null;
    return { type: 'activated', arfcn: read.arfcn ?? null, sequence: read.hopping ?? null, handoverReference };
  }
  if (type === RslType.ReleaseAck || type === RslType.ActivationNack) return { type: 'released' };
  if (type === RslType.ConnectionFailure) return { type: 'link-failed' };
  if (type === RslType.HandoverDetection) return { type: 'link-up' };
  if (!isOnSignallingLink(message)) return null;
  if (type === RslType.ErrorIndication) {
    return elementOf(message, RslTag.LinkCause)?.[0] === T200_EXPIRED ? { type: 'link-failed' } : null;
  }
  const layer3 = elementOf(message, RslTag.Layer3);
  if (layer3?.length) return readConnectionStep(layer3, type !== RslType.DataRequest);
  return type === RslType.EstablishIndication ? { type: 'link-up' } : null;
}

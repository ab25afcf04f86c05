// The call control messages (TS 24.008 §10.4) that tell whether speech is due.
import type { CallProgress } from '../../events';
import { Discriminator, SEQUENCED_TYPE_MASK } from './message-kinds';

/** Set in messages to the side that began the transaction (TS 24.007 §11.2.3.1.3). */
const TRANSACTION_FLAG = 0x08;

const STATES = new Map<number, CallProgress['state']>([
  [0x05, 'offered'], // SETUP
  [0x0e, 'offered'], // EMERGENCY SETUP
  [0x02, 'ringing'], // CALL PROCEEDING
  [0x01, 'ringing'], // ALERTING
  [0x07, 'answered'], // CONNECT
  [0x18, 'held'], // HOLD
  [0x19, 'held'], // HOLD ACKNOWLEDGE
  [0x1a, 'retrieved'], // HOLD REJECT
  [0x1d, 'retrieved'], // RETRIEVE ACKNOWLEDGE
  [0x0f, 'answered'], // CONNECT ACKNOWLEDGE
  [0x25, 'cleared'], // DISCONNECT
  [0x2d, 'cleared'], // RELEASE
  [0x2a, 'cleared'], // RELEASE COMPLETE
]);

export function readCallProgress(message: Uint8Array, isFromMobile: boolean): CallProgress | undefined {
  if (message.length < 2 || (message[0] & 0x0f) !== Discriminator.CallControl) return undefined;
  const state = STATES.get(message[1] & SEQUENCED_TYPE_MASK);
  return state && { transaction: (message[0] >> 4) ^ (isFromMobile ? 0 : TRANSACTION_FLAG), state };
}

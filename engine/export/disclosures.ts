// What a saved capture gives away, as warnings for the user.
import { lowerBound } from '../../correlator/column';
import type { Channel } from '../../correlator/model';
import { plural } from '../../correlator/phrases';
import { LogReader } from '../../dissectors/protocols/osmo-log/reader';
import type { OpenCapture } from '../types';

const LOG_WARNING =
  "The exported capture holds every line of the log, and a log may have cipher keys and subscribers' identities. " +
  'An export of a cause, call or channel has only its DTX lines.';

/** `numbers` ascend. `wanted` are the channels that the user asked for, if the export is of some. */
export function disclosuresOf(open: OpenCapture, numbers: Uint32Array, wanted?: readonly Channel[]): string[] {
  const { analysis, packets, dissector } = open;
  const holds = (packet: number): boolean => numbers[lowerBound(numbers, numbers.length, packet)] === packet;
  const keys = analysis.keyPackets.filter(holds).length;
  const identities = new Set(analysis.identityPackets.filter(holds)).size;
  const ownCalls = new Set(wanted?.map(({ call }) => call));
  const holdsOtherCalls =
    wanted !== undefined &&
    analysis.channels.some(({ call, rslPackets }) => !ownCalls.has(call) && rslPackets.some(holds));
  const whose = holdsOtherCalls ? ' It has the RSL of other calls on the same TRX too.' : '';

  const ofKeys =
    `The exported capture holds a cipher key in ${plural(keys, 'RSL packet')}.${whose} ` +
    'Whoever gets the file can decipher the calls.';
  const ofIdentities =
    `The exported capture holds an IMSI, TMSI, IMEI or telephone number in ${plural(identities, 'packet')}.${whose} ` +
    'Whoever gets the file can tell who called.';
  const holdsLog = numbers.length === packets.count && dissector.state.readerOf(LogReader).isUsed;
  return [...(keys > 0 ? [ofKeys] : []), ...(identities > 0 ? [ofIdentities] : []), ...(holdsLog ? [LOG_WARNING] : [])];
}

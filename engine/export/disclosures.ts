// What a saved capture gives away, as warnings for the user.
import type { Task } from '../../capture/types';
import { lowerBound } from '../../correlator/column';
import type { Channel } from '../../correlator/model';
import { plural } from '../../correlator/phrases';
import { LogReader } from '../../dissectors/protocols/osmo-log/reader';
import { compileFilter } from '../filter/compile';
import { selectorOf, subtaskOf } from '../packets/select';
import type { OpenCapture } from '../types';

/** The analysis knows only the keys of traffic channels, and most calls get theirs on the SDCCH. */
const HOLDS_KEY = 'gsm_abis_rsl && gsm_abis_rsl.key && gsm_abis_rsl.alg_id > "no ciphering"';
const LOG_WARNING =
  "The exported capture holds every line of the log, and a log may have cipher keys and subscribers' identities. " +
  'An export of a cause, call or channel has only its DTX lines.';

/** `numbers` ascend. `wanted` are the channels that the user asked for, if the export is of some. */
export async function disclosuresOf(
  open: OpenCapture,
  numbers: Uint32Array,
  wanted?: readonly Channel[],
  task?: Task,
): Promise<string[]> {
  const { analysis, packets, dissector } = open;
  const holds = (packet: number): boolean => numbers[lowerBound(numbers, numbers.length, packet)] === packet;
  const keys = await countKeyPackets(open, numbers, subtaskOf(task, 0));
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

async function countKeyPackets(open: OpenCapture, numbers: Uint32Array, task?: Task): Promise<number> {
  const select = await selectorOf(open, (await compileFilter(HOLDS_KEY))!, task);
  return (await select(numbers, task)).length;
}

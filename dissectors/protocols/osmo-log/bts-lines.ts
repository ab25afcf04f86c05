// The lines of OsmoBTS that bear on DTX.
import { frameNumberIn } from '../../../capture/text-log/line-shapes';
import { DOWNLINK_EVENTS, DOWNLINK_STATES, type MachineStatement, type PhyStatement } from '../../events';
import { FrameKind, LeadIn } from '../../frame';
import type { LoggedLchan, Reading } from './reading';

const LCHAN = /\(bts=\d+,trx=(\d{1,3}),ts=([0-7]),ss=([01])\)/;
const HEX = String.raw`((?:[0-9a-f]{2} ?)*)`;

const DSP_PRIMITIVE = new RegExp(
  String.raw`Rx PH-DATA\.ind (TCH|FACCH)/([FH]) \(hL2 ([0-9a-f]{2})0([0-7])0([01])bb\): ${HEX},(?:.*? BER ([\d.]+))?`,
);
const DSP_NOTICE = /DTX: received (\w+) from L1|Rx (Payload size 0|FACCH)$|Rx Payload Type (AMR\([\w ]+\)) is unsupp/;
/** Its type, and the indices of the mode and the mode request. */
const DSP_PAYLOAD_HEADER = 3;

const TRX_CHANNEL = /\(bts=\d+,trx=(\d{1,3}),ts=([0-7])\) TCH\/(?:F|H\(([01])\)): /;
const TRX_DTX_FRAME = /Received AMR DTX frame \(rc=(-?\d+), BER (\d+)\/(\d+)\): A[FH]S_(\w+)/;
const TRX_PAYLOAD = new RegExp(`Rx -> RTP: ?${HEX}$`);
/** osmo-bts-trx names a frame at the last burst that it has. On half rate it waits for a whole FACCH first. */
const TRX_PERIODS_LATE = { full: 1, half: 2 };

const MACHINE = /DTX_DL_AMR_FSM\(bts\d+-trx(\d{1,3})-ts([0-7])-ss([01])\)(?:\[\w+\])?\{([^}]+)\}: (.*)/;
const MACHINE_EVENT = /^Received Event (.+)|^Event (.+) not permitted/;
const MACHINE_CHANGE =
  /^(?:state_chg|State change) to (.+?)(?: \((?:no timeout|T.*)\))?$|^transition to state (.+) not permitted/;

const frame = (kind: FrameKind): PhyStatement => ({ type: 'frame', kind });
const leadIn = (which: LeadIn): PhyStatement => ({ type: 'lead-in', leadIn: which });

/** By the name that either kind of PHY gives. */
const NAMED = new Map<string, PhyStatement>([
  ['ONSET', leadIn(LeadIn.Onset)],
  ['SID_FIRST_INH', leadIn(LeadIn.SidFirstInh)],
  ['SID_UPDATE_INH', leadIn(LeadIn.SidUpdateInh)],
  ['SID_FIRST', frame(FrameKind.SidFirst)],
  ['SID_FIRST_P1', frame(FrameKind.SidFirstP1)],
  ['SID_FIRST_P2', frame(FrameKind.SidFirstP2)],
  // osmo-bts-trx sees the update's marker a period before it can decode its noise.
  ['SID_UPDATE', leadIn(LeadIn.None)],
  ['SID_UPDATE_CN', frame(FrameKind.SidUpdate)],
  ['FACCH', frame(FrameKind.Facch)],
  ['Payload size 0', { type: 'empty' }],
  ['AMR(SID BAD)', frame(FrameKind.SidBad)],
  ['AMR(RATSCCH)', frame(FrameKind.Ratscch)],
  ['AMR(RATSCCH MARK)', frame(FrameKind.Ratscch)],
  ['AMR(RATSCCH DATA)', frame(FrameKind.Ratscch)],
]);

export function readBtsLine(text: string): Reading | null {
  const reading = trxLine(text) ?? dspPrimitive(text) ?? dspNotice(text) ?? readyToSend(text);
  if (reading === null) return machineLine(text);
  const frameNumber = frameNumberIn(text);
  return frameNumber === null ? null : { ...reading, frameNumber };
}

function lchanOf([, trx, timeslot, subchannel = '0']: readonly string[]): LoggedLchan {
  return { trx: Number(trx), timeslot: Number(timeslot), subchannel: Number(subchannel) };
}

function payloadOf(hex: string, headerBytes: number): PhyStatement {
  const bytes = Uint8Array.from(hex.match(/\w\w/g) ?? [], (digits) => parseInt(digits, 16));
  return bytes.length === 0 ? { type: 'empty' } : { type: 'payload', payload: bytes.subarray(headerBytes) };
}

function trxLine(text: string): Reading | null {
  const channel = TRX_CHANNEL.exec(text);
  if (!channel) return null;
  const rate = channel[3] === undefined ? 'full' : 'half';
  const place = { dialect: 'trx', lchan: lchanOf(channel), rate, uplink: true } as const;
  const payload = TRX_PAYLOAD.exec(text);
  if (payload) return { ...place, statement: payloadOf(payload[1], 0) };

  const [, result, errors, bits, name = ''] = TRX_DTX_FRAME.exec(text) ?? [];
  const statement = name === 'SID_UPDATE_CN' && Number(result) < 0 ? frame(FrameKind.SidBad) : NAMED.get(name);
  if (!statement) return null;
  const bitErrorRate = Number(bits) > 0 ? Number(errors) / Number(bits) : null;
  return { ...place, statement, periodsLate: TRX_PERIODS_LATE[rate], bitErrorRate };
}

function dspPrimitive(text: string): Reading | null {
  const match = DSP_PRIMITIVE.exec(text);
  if (!match) return null;
  const [, channel, rate, trx, timeslot, subchannel, hex, bitErrorRate] = match;
  return {
    dialect: 'dsp',
    lchan: { trx: parseInt(trx, 16), timeslot: Number(timeslot), subchannel: Number(subchannel) },
    rate: rate === 'F' ? 'full' : 'half',
    uplink: true,
    bitErrorRate: bitErrorRate === undefined ? null : Number(bitErrorRate),
    statement: channel === 'FACCH' && hex !== '' ? frame(FrameKind.Facch) : payloadOf(hex, DSP_PAYLOAD_HEADER),
  };
}

/** Up to OsmoBTS 1.5 these lines name no lchan. */
function dspNotice(text: string): Reading | null {
  const match = DSP_NOTICE.exec(text);
  const name = match?.[1] ?? match?.[2] ?? match?.[3] ?? '';
  const statement = NAMED.get(name);
  if (!statement) return null;
  const lchan = LCHAN.exec(text);
  const rate = name.startsWith('SID_') ? 'half' : null;
  return { dialect: 'dsp', lchan: lchan ? lchanOf(lchan) : undefined, rate, uplink: true, statement };
}

function readyToSend(text: string): Reading | null {
  const lchan = /Rx TCH-RTS\.ind|DL TCH Tx queue underrun|Tx TCH\.req/.test(text) && LCHAN.exec(text);
  return lchan ? { dialect: 'dsp', lchan: lchanOf(lchan), uplink: false, statement: { type: 'ready-to-send' } } : null;
}

function machineLine(text: string): Reading | null {
  const match = MACHINE.exec(text);
  const statement = match && machineStatement(match[4], match[5]);
  if (!statement) return null;
  // Only half rate has a second part of SID_FIRST, or an update that can be inhibited.
  const rate = /\((P2|AMR\/HR)\)/.test(text) ? 'half' : null;
  return { dialect: 'dsp', lchan: lchanOf(match), rate, uplink: false, statement };
}

function machineStatement(stateName: string, words: string): MachineStatement | null {
  const state = DOWNLINK_STATES.find((name) => name === stateName);
  const [, received, refusedEvent] = MACHINE_EVENT.exec(words) ?? [];
  const event = DOWNLINK_EVENTS.find((name) => name === (received ?? refusedEvent));
  if (state && event) return { type: 'event', state, event, isRefused: received === undefined };
  const [, entered, refusedState] = MACHINE_CHANGE.exec(words) ?? [];
  const to = DOWNLINK_STATES.find((name) => name === (entered ?? refusedState));
  return state && to ? { type: 'change', state, to, isRefused: entered === undefined } : null;
}

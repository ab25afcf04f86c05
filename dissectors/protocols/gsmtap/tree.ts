import { NARROWBAND } from '../../amr/modes';
import { BURST_BITS } from '../../um/geometry';
import { describeAmr } from '../amr/tree';
import { BurstType, type Flow, VoiceType } from '../../events';
import { BurstAt } from '../../normal-burst';
import { nameOf } from '../../tree/display';
import { bits, group, int, type Layout, protocol, uint } from '../../tree/field';
import type { ProtocolTree, Visit } from '../../tree/visit';
import type { TreeWriter } from '../../tree/writer';
import { burstInPlace, describeBurst } from '../burst/tree';
import { describeClassic } from '../gsm-speech/tree';
import { SACCH_HEADER } from '../lapdm/protocol';
import { describeLapdm } from '../lapdm/tree';
import { rrTypeOf } from '../layer3/rr-messages';
import { describeLayer3 } from '../layer3/tree';
import { GsmtapAt, GsmtapChannel, GsmtapHeader, GsmtapMask, GsmtapType, PACKED_BURST_BYTES } from './header';
import { CLASSIC_VOICE_CODECS, hasSoftBits, unpackBurst, VoicePayload } from './payloads';
import { GSMTAP } from './protocol';
import { GsmtapReader } from './reader';

const CHANNEL_NAMES = {
  0: 'unknown channel',
  [GsmtapChannel.Bcch]: 'BCCH',
  2: 'CCCH',
  3: 'RACH',
  4: 'AGCH',
  5: 'PCH',
  [GsmtapChannel.Sdcch]: 'SDCCH',
  [GsmtapChannel.Sdcch4]: 'SDCCH/4',
  [GsmtapChannel.Sdcch8]: 'SDCCH/8',
  [GsmtapChannel.FacchFull]: 'FACCH/F',
  [GsmtapChannel.FacchHalf]: 'FACCH/H',
  11: 'PACCH',
  12: 'CBCH',
  13: 'PDTCH',
  14: 'PTCCH',
  15: 'CBCH',
  [GsmtapChannel.VoiceFull]: 'TCH/F',
  [GsmtapChannel.VoiceHalf]: 'TCH/H',
  0x86: 'SACCH',
  0x87: 'SACCH/4',
  0x88: 'SACCH/8',
  0x89: 'SACCH/F',
  0x8a: 'SACCH/H',
};

const BURST_NAMES = ['unknown', 'FCCH', 'partial SCH', 'SCH', 'CTS SCH', 'compact SCH', 'normal', 'dummy', 'access'];
const DTX_VOICE_NAMES = [
  'SID_BAD',
  'ONSET',
  'RATSCCH',
  'SID_UPDATE_INH',
  'SID_FIRST_P1',
  'SID_FIRST_P2',
  'SID_FIRST_INH',
];

export const GSMTAP_FIELDS = {
  gsmtap: protocol('gsmtap', 'GSMTAP', 'A burst or frame of the radio interface, with where it was seen.'),
  version: uint('gsmtap.version', 'Version', 1),
  headerLength: uint('gsmtap.hdr_len', 'Header length', 0, { unit: 'bytes' }),
  type: uint('gsmtap.type', 'Payload type', 1, {
    valueNames: {
      1: 'Um frame',
      2: 'Layer 3',
      3: 'Um burst',
      4: 'SIM',
      12: 'UMTS RRC',
      13: 'LTE RRC',
      16: 'Log',
      18: 'LTE NAS',
    },
  }),
  timeslot: uint('gsmtap.ts', 'Timeslot', 1),
  arfcn: bits('gsmtap.arfcn', 'ARFCN', GsmtapMask.Arfcn),
  uplink: bits('gsmtap.uplink', 'Direction', GsmtapMask.Uplink, { valueNames: ['downlink', 'uplink'] }),
  pcs: bits('gsmtap.pcs_band', 'PCS band', GsmtapMask.Pcs),
  level: int('gsmtap.signal_dbm', 'Signal level', 1, { unit: 'dBm' }),
  signalToNoise: int('gsmtap.snr_db', 'Signal to noise', 1, { unit: 'dB' }),
  frameNumber: uint('gsmtap.frame_nr', 'Frame number', 4),
  burstType: uint('gsmtap.burst_type', 'Burst type', 1, {
    valueNames: { ...CHANNEL_NAMES, ...Object.fromEntries(BURST_NAMES.entries()), 9: 'none, or TCH/F', 10: 'TCH/H' },
    help: "gr-gsm's demappers put a channel type here.",
  }),
  channelType: uint('gsmtap.chan_type', 'Channel type', 1, { valueNames: CHANNEL_NAMES }),
  antenna: uint('gsmtap.antenna', 'Antenna', 1),
  subSlot: uint('gsmtap.sub_slot', 'Sub-slot', 1, { help: 'gr-gsm leaves it uninitialised in bursts.' }),
  swapped: group(
    'gsmtap.swapped',
    'Little-endian as sent',
    'Older gr-gsm writes the frame number and ARFCN in host order.',
  ),
  powerLevel: bits('gsmtap.sacch_l1.power_lev', 'MS power level', 0x1f),
  timingAdvance: uint('gsmtap.sacch_l1.ta', 'Timing advance', 1),
  voiceType: uint('gsmtap.um_voice_type', 'Voice type', 1, {
    valueNames: ['HR', 'FR', 'EFR', 'AMR', ...DTX_VOICE_NAMES, 'RATSCCH_MARKER', 'RATSCCH_DATA'],
  }),
};

const F = GSMTAP_FIELDS;
const COMMON_CHANNELS: readonly number[] = [GsmtapChannel.Bcch, 2, 4, 5];
const header = new GsmtapHeader();
const voice = new VoicePayload();

const RADIO_LAYOUT: Layout = [
  [F.timeslot, GsmtapAt.Timeslot],
  [F.arfcn, GsmtapAt.Arfcn],
  [F.uplink, GsmtapAt.Arfcn],
  [F.pcs, GsmtapAt.Arfcn],
  [F.level, GsmtapAt.Level],
  [F.signalToNoise, GsmtapAt.SignalToNoise],
  [F.frameNumber, GsmtapAt.FrameNumber],
];

function describeHeader(tree: TreeWriter, start: number): void {
  tree.value(
    F.headerLength,
    4 * tree.bytes[start + GsmtapAt.HeaderWords],
    start + GsmtapAt.HeaderWords,
    start + GsmtapAt.Type,
  );
  const type = tree.read(F.type, start + GsmtapAt.Type);
  tree.layout(RADIO_LAYOUT, start);
  if (type === GsmtapType.Burst) tree.read(F.burstType, start + GsmtapAt.SubType);
  if (type === GsmtapType.Um) tree.read(F.channelType, start + GsmtapAt.SubType);
  tree.read(F.antenna, start + GsmtapAt.Antenna);
  tree.read(F.subSlot, start + GsmtapAt.SubSlot);
}

function describeBurstPayload(tree: TreeWriter, start: number, end: number): string {
  if (header.burstType(end - start) !== BurstType.Normal) {
    tree.data(start, end);
    return `${nameOf(F.burstType, header.subType)} burst`;
  }
  if (end - start >= BURST_BITS) return describeBurst(tree, burstInPlace(tree, start, hasSoftBits(tree.bytes, start)));
  const bytes = new Uint8Array(BURST_BITS);
  unpackBurst(tree.bytes, start, bytes);
  const placeOf = (bit: number): number =>
    start + Math.min(PACKED_BURST_BYTES - 1, Math.max(0, bit - BurstAt.FirstData) >> 3);
  return describeBurst(tree, { bytes, start: 0, isSoft: false, placeOf });
}

function describeVoice(tree: TreeWriter, start: number, end: number, sendsAmr: boolean): string {
  if (!voice.parse(tree.bytes, start, end, header.rate ?? 'full', sendsAmr)) {
    tree.data(start, end);
    return 'speech of no known codec';
  }
  if (voice.start > start) tree.read(F.voiceType, start);
  if (voice.type === VoiceType.Amr) return tree.words(describeAmr(tree, NARROWBAND, true, voice.start, end));
  const classic = CLASSIC_VOICE_CODECS[voice.type];
  if (classic) return tree.words(describeClassic(tree, classic, voice.start, end));
  tree.data(voice.start, end);
  return nameOf(F.voiceType, voice.type);
}

function describeFrame({ tree, packet, context }: Visit, start: number, end: number, sendsAmr: boolean): string {
  if (header.isVoice) return describeVoice(tree, start, end, sendsAmr);
  // The pseudo length comes first on a common channel.
  if (COMMON_CHANNELS.includes(header.subType) && rrTypeOf(tree.bytes, start + 1, end) >= 0) {
    return describeLayer3(tree, start + 1, end, true);
  }
  if (!header.isDedicated) {
    tree.data(start, end);
    return '';
  }
  if (header.isSacch) {
    tree.open('SACCH layer 1 header', start, Math.min(end, start + SACCH_HEADER));
    tree.read(F.powerLevel, start);
    tree.read(F.timingAdvance, start + 1);
    tree.close();
  }
  const frame = Math.min(end, start + (header.isSacch ? SACCH_HEADER : 0));
  const reassembled = context.state.reassemblies.messageOf(packet.number);
  return describeLapdm(tree, frame, end, header.isSacch && !header.uplink, reassembled);
}

function placeText(): string {
  const subchannel = header.type === GsmtapType.Um && header.rate === 'half' ? `.${header.subSlot & 1}` : '';
  return `${header.uplink ? 'UL' : 'DL'} FN ${header.frameNumber}, TS ${header.timeslot}${subchannel}`;
}

function describePayload(visit: Visit, sendsAmr: boolean): () => string {
  const { tree, cursor } = visit;
  const { type, subType, payloadAt: start } = header;
  const { end } = cursor;
  if (cursor.missing === 0 && type === GsmtapType.Burst) {
    const words = describeBurstPayload(tree, start, end);
    return () => `${placeText()}, ${words}`;
  }
  if (cursor.missing === 0 && type === GsmtapType.Um) {
    const words = describeFrame(visit, start, end, sendsAmr);
    return () => `${placeText()} ${nameOf(F.channelType, subType)}${words && `, ${words}`}`;
  }
  if (cursor.missing === 0 && type === GsmtapType.Abis) {
    const words = describeLayer3(tree, start, end, false);
    return () => words;
  }
  tree.data(start, end);
  return () => nameOf(F.type, type);
}

function describeGsmtap(visit: Visit, start: number, end: number, flow: Flow): void {
  const { tree, cursor, context } = visit;
  const reader = context.state.readerOf(GsmtapReader);
  const sender = reader.senderOf(flow);
  const isReadable = header.parse(tree.bytes, start, end, sender.isSwapped);
  tree.open(F.gsmtap, start, isReadable ? header.payloadAt : end);
  tree.read(F.version, start + GsmtapAt.Version);
  if (tree.wants(GSMTAP_FIELDS)) describeHeader(tree, start);
  if (!isReadable) {
    tree.columns('GSMTAP', () => '');
    tree.endsEarly('The version is unknown, or the header length is wrong');
    return tree.close();
  }
  const isRadio = header.type === GsmtapType.Um || header.type === GsmtapType.Burst;
  if (isRadio) tree.caption(() => `ARFCN ${header.arfcn}, ${placeText()}`);
  if (isRadio && header.isSwapped) tree.derived(F.swapped, '', start + GsmtapAt.FrameNumber, start + GsmtapAt.SubType);
  if (isRadio && !header.isOnAir) {
    tree.malformed('The timeslot or the frame number is out of range', start, header.payloadAt);
  }
  tree.close();
  const carried = cursor.missing === 0 ? reader.carried.get(header.type) : undefined;
  if (carried && visit.describe(carried.id, header.payloadAt, end, flow)) return;
  tree.columns('GSMTAP', describePayload(visit, sender.sendsAmr));
}

export const TREES: readonly ProtocolTree[] = [{ protocol: GSMTAP, fields: F, describe: describeGsmtap }];

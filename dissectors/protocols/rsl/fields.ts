import { address, bits, flag, octets, protocol, uint } from '../../tree/field';
import { ChannelNumberMask } from '../layer3/rr-elements';
import { levelText } from '../layer3/tree';
import { RSL_DISCRIMINATOR_MASK, RslMask } from './messages';
import { CAUSE_NAMES, ELEMENT_NAMES, MESSAGE_NAMES } from './names';

const SUB_HELP = 'Over the bursts that are sent even in silence: the one to trust under DTX.';

export const RSL_FIELDS = {
  rsl: protocol('gsm_abis_rsl', 'Radio Signalling Link', 'Between a BSC and one TRX.'),
  discriminator: bits('gsm_abis_rsl.msg_dsc', 'Message group', RSL_DISCRIMINATOR_MASK, {
    valueNames: { 1: 'radio link', 4: 'dedicated channel', 6: 'common channel', 8: 'TRX', 63: 'ip.access' },
  }),
  transparent: flag('gsm_abis_rsl.T_bit', 'Transparent to the BTS', 0x01),
  type: bits('gsm_abis_rsl.msg_type', 'Message type', 0x7f, { hex: true, valueNames: MESSAGE_NAMES }),
  tag: uint('gsm_abis_rsl.ie_id', 'Element', 1, { hex: true, valueNames: ELEMENT_NAMES }),
  length: uint('gsm_abis_rsl.ie_length', 'Length', 0, { unit: 'bytes' }),
  value: octets('gsm_abis_rsl.ie_value', 'Value', { help: 'Of an element that is not read further.' }),
  guarded: octets('gsm_abis_rsl.unread', 'Not shown', { opaque: true, help: 'Bytes that may hold a key.' }),

  channelType: bits('gsm_abis_rsl.ch_no_Cbits', 'Channel type', ChannelNumberMask.Type, {
    help: '1 is TCH/F; 2 and 3 are the sub-channels of TCH/H.',
  }),
  timeslot: bits('gsm_abis_rsl.ch_no_TN', 'Timeslot', ChannelNumberMask.Timeslot),
  linkChannel: bits('gsm_abis_rsl.ch_type', 'Channel', RslMask.LinkChannel, {
    valueNames: ['FACCH or SDCCH', 'SACCH'],
  }),
  sapi: bits('gsm_abis_rsl.sapi', 'SAPI', 0x07),
  reactivation: flag('gsm_abis_rsl.rbit', 'Reactivation', 0x80),
  activation: bits('gsm_abis_rsl.a3a2', 'Purpose', RslMask.ActivationKind, {
    valueNames: ['assignment', 'handover', 'secondary channel'],
  }),
  bsPower: bits('gsm_abis_rsl.bs_power', 'Power reduction', 0x0f, { explain: (steps) => `${2 * steps} dB` }),
  msPower: bits('gsm_abis_rsl.ms_power_lev', 'MS power level', 0x1f),

  dtxDownlink: flag('gsm_abis_rsl.cm_dtxd', 'Downlink DTX', RslMask.DtxDownlink),
  dtxUplink: flag('gsm_abis_rsl.cm_dtxu', 'Uplink DTX', RslMask.DtxUplink),
  use: uint('gsm_abis_rsl.speech_or_data', 'Use', 1, { valueNames: { 1: 'speech', 2: 'data', 3: 'signalling' } }),
  rate: uint('gsm_abis_rsl.ch_rate_and_type', 'Channel', 1, {
    valueNames: { 1: 'SDCCH', 8: 'full rate', 9: 'half rate' },
  }),
  codec: uint('gsm_abis_rsl.speech_coding_alg', 'Codec', 1, {
    valueNames: { 0x01: 'FR or HR', 0x09: 'AMR-WB', 0x11: 'EFR', 0x21: 'AMR' },
  }),
  algorithm: uint('gsm_abis_rsl.alg_id', 'Algorithm', 1, {
    valueNames: { 1: 'no ciphering', 2: 'A5/1', 3: 'A5/2', 4: 'A5/3', 5: 'A5/4' },
  }),
  key: octets('gsm_abis_rsl.key', 'Key', { opaque: true, help: 'Only its presence can be tested.' }),

  accessReference: uint('gsm_abis_rsl.req_ref_ra', 'Random access information', 1),
  t1: bits('gsm_abis_rsl.req_ref_T1prim', "T1'", RslMask.T1),
  t3: bits('gsm_abis_rsl.req_ref_T3', 'T3', RslMask.T3),
  t2: bits('gsm_abis_rsl.req_ref_T2', 'T2', RslMask.T2, { size: 2 }),
  reducedFrameNumber: uint('gsm_abis_rsl.rfn', 'Frame number modulo 42432', 0),
  handoverReference: uint('gsm_abis_rsl.ho_ref', 'Handover reference', 1),
  accessDelay: uint('gsm_abis_rsl.acc_del', 'Access delay', 1),
  timingAdvance: uint('gsm_abis_rsl.timing_adv', 'Timing advance', 1),
  actualTimingAdvance: uint('gsm_abis_rsl.act_timing_adv', 'Actual timing advance', 1),
  timingOffset: uint('gsm_abis_rsl.timing_offset', 'Timing offset', 1),
  systemInformation: uint('gsm_abis_rsl.sys_info_type', 'System information type', 1),
  interference: bits('gsm_abis_rsl.interf_band', 'Interference band', 0xe0),
  cause: bits('gsm_abis_rsl.cause_value', 'Cause', 0x7f, { valueNames: CAUSE_NAMES }),
  linkCause: bits('gsm_abis_rsl.cause', 'Radio link cause', 0x7f),

  resultNumber: uint('gsm_abis_rsl.meas_res_no', 'Result number', 1),
  downlinkDtxUsed: flag('gsm_abis_rsl.dtxd', 'Downlink DTX was used', RslMask.DownlinkDtxUsed),
  levelFull: bits('gsm_abis_rsl.rxlev_full_up', 'RXLEV-FULL', RslMask.Level, { explain: levelText }),
  levelSub: bits('gsm_abis_rsl.rxlev_sub_up', 'RXLEV-SUB', RslMask.Level, { explain: levelText, help: SUB_HELP }),
  qualityFull: bits('gsm_abis_rsl.rxqual_full_up', 'RXQUAL-FULL', RslMask.QualityFull),
  qualitySub: bits('gsm_abis_rsl.rxqual_sub_up', 'RXQUAL-SUB', RslMask.QualitySub, { help: SUB_HELP }),

  connection: uint('gsm_abis_rsl.ipacc.conn_id', 'Connection', 2),
  remoteAddress: address('ipv4', 'gsm_abis_rsl.ipacc.remote_ip', 'Gateway address'),
  remotePort: uint('gsm_abis_rsl.ipacc.remote_port', 'Gateway port', 2),
  localAddress: address('ipv4', 'gsm_abis_rsl.ipacc.local_ip', 'BTS address'),
  localPort: uint('gsm_abis_rsl.ipacc.local_port', 'BTS port', 2),
  payloadType: uint('gsm_abis_rsl.ipacc.rtp_payload', 'RTP payload type', 1),
  mediaDirection: bits('gsm_abis_rsl.ipacc.speech_mode_m', 'Direction', 0xf0, {
    valueNames: ['both ways', 'the BTS only receives', 'the BTS only sends'],
  }),
  mediaCodec: bits('gsm_abis_rsl.ipacc.speech_mode_s', 'Codec', 0x0f, {
    valueNames: { 0: 'FR', 1: 'EFR', 2: 'AMR, full rate', 3: 'HR', 5: 'AMR, half rate' },
  }),
  osmuxCircuit: uint('gsm_abis_rsl.osmo_osmux_cid', 'Osmux circuit', 1),
  sentPackets: uint('gsm_abis_rsl.ipacc.cstat.tx_pkts', 'Packets sent', 4),
  sentBytes: uint('gsm_abis_rsl.ipacc.cstat.tx_octets', 'Bytes sent', 4),
  receivedPackets: uint('gsm_abis_rsl.ipacc.cstat.rx_pkts', 'Packets received', 4),
  receivedBytes: uint('gsm_abis_rsl.ipacc.cstat.rx_octets', 'Bytes received', 4),
  lostPackets: uint('gsm_abis_rsl.ipacc.cstat.lost_pkts', 'Packets lost', 4),
  jitter: uint('gsm_abis_rsl.ipacc.cstat.ia_jitter', 'Jitter', 4),
  delay: uint('gsm_abis_rsl.ipacc.cstat.avg_tx_delay', 'Mean transmission delay', 4),
};

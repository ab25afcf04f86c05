// Our value names that are too unlike tshark's to be recognised, each with words that tshark uses for the same thing.

type Words = Readonly<Record<string, string>>;

const MODES: Words = {
  '6.7 kbit/s': '6,70 PDC-EFR',
  '7.4 kbit/s': '7,40 TDMA-EFR',
  '12.2 kbit/s': '12,2 GSM-EFR',
  SID: 'SID Comfort Noise',
};
const ETHER_TYPES: Words = {
  Ethernet: 'Ethernet bridging',
  '802.1ad service VLAN': 'Provider Bridge',
  'service VLAN': 'old QinQ',
};
const IP_NUMBERS: Words = { IPv4: 'IPIP', GRE: 'Generic Routing', ESP: 'Encap Security' };

/** By field, then by our name. */
export const TSHARK_WORDS: Readonly<Record<string, Words | undefined>> = {
  'amr.nb.cmr': MODES,
  'amr.nb.toc.ft': MODES,
  'eth.type': ETHER_TYPES,
  'sll.etype': ETHER_TYPES,
  'vlan.etype': ETHER_TYPES,
  'ip.proto': IP_NUMBERS,
  'ipv6.nxt': IP_NUMBERS,
  'gre.proto': { IPv4: 'IP' },
  'gtp.message': { 'User data': 'T-PDU' },
  'sll.pkttype': { 'to this host': 'Unicast to us' },
  'rtpevent.event_id': { 'DTMF *': 'Star', 'DTMF #': 'Pound' },
  'gsmtap.type': { 'Um frame': 'GSM Um MS BTS', 'Layer 3': 'Abis' },
  'gsmtap.burst_type': { access: 'RACH' },
  'gsmtap.chan_type': { SACCH: 'LSACCH' },
  'lapdm.sapi': { signalling: 'RR/MM/CC' },
  'gsm_a.L3_protocol_discriminator': { 'call control': 'call control, related SS' },
  'gsm_a.rr.channel_mode': { 'FR or HR speech': 'version 1 GSM FR or GSM HR' },
  'gsm_a.rr.NCSB': { 'noise suppression allowed': 'can be used (default)' },
  'gsm_abis_rsl.speech_coding_alg': { AMR: 'version 3: FR AMR or HR AMR' },
  'gsm_abis_rsl.cause_value': { 'resource not available': 'resource not available, unspecified' },
  'gsm_abis_oml.fom.attr.chan_comb': {
    'TCH/H with SDCCH': 'TCH/H 2',
    BCCH: 'Main BCCH',
    'BCCH with SDCCH/4': 'Combined BCCH',
  },
};

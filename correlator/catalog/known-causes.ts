export type Program =
  | 'osmo-bts'
  | 'osmo-bts-trx'
  | 'old osmo-bts-trx'
  | 'osmo-bts-dsp'
  | 'osmo-bts-virtual'
  | 'twrtp'
  | 'libosmo-netif'
  | 'osmo-mgw';

/** Behaviour of a program, which a finding names only where the capture shows both the program and the pattern. */
export interface KnownCause {
  readonly program: Program;
  readonly text: string;
}

/** From the sources of the Osmocom programs, and from recordings of osmo-bts 1.5 and 1.11 and osmo-mgw 1.15. */
export const KNOWN_CAUSES = {
  noDownlinkDtx: {
    program: 'osmo-bts-trx',
    text:
      'osmo-bts-trx has no AMR downlink DTX: it drops every SID and fills pauses with LAPDm fill frames or, since ' +
      'November 2023, with zero speech frames whose CRC is inverted.',
  },
  fillSwallowsSpeech: {
    program: 'osmo-bts-trx',
    text: 'On half rate a fill frame of osmo-bts-trx lasts two periods, and swallows a speech frame that arrives in its second.',
  },
  wrongPhaseDropped: {
    program: 'osmo-bts-trx',
    text: 'osmo-bts-trx drops a frame whose mode changes in a period that carries no mode indication.',
  },
  sidFirstFromP2: {
    program: 'osmo-bts-trx',
    text: 'osmo-bts-trx makes the half-rate SID_FIRST from P2: one period late, and not at all without P2.',
  },
  inhibitUnrecognised: {
    program: 'osmo-bts-trx',
    text:
      'osmo-bts-trx does not recognise the half-rate inhibits: it takes the cancelled SID for a damaged speech frame, ' +
      'so no gap arms the marker.',
  },
  halfSidAsSpeech: {
    program: 'osmo-bts-trx',
    text: 'osmo-bts-trx decodes half of a SID as speech, and one time in 64 that passes the 6-bit CRC.',
  },
  updateBeforeOnset: {
    program: 'osmo-bts-trx',
    text: 'osmo-bts-trx loses a full-rate SID_UPDATE that comes directly before an ONSET.',
  },
  onsetAfterSidFirst: {
    program: 'osmo-bts-trx',
    text: 'osmo-bts-trx misses an ONSET that directly follows SID_FIRST, and with it the marker.',
  },
  uninitialisedSidFirst: {
    program: 'old osmo-bts-trx',
    text: 'With libosmocore before 1.9, osmo-bts-trx builds a full-rate SID_FIRST from uninitialised memory, STI bit included.',
  },
  markerOnSid: {
    program: 'osmo-bts-dsp',
    text: 'The DSP models of OsmoBTS arm the marker at any skipped period, and leave it on SIDs.',
  },
  virtualPassesThrough: {
    program: 'osmo-bts-virtual',
    text: 'osmo-bts-virtual passes frames through: it sets no marker, and its RTP timestamp counts packets, not time.',
  },
  sidFirstWithoutHeader: {
    program: 'osmo-bts-dsp',
    text: 'Before March 2023 the DSP models of OsmoBTS sent the half-rate SID_FIRST without CMR and ToC.',
  },
  dtxForWholeBts: {
    program: 'osmo-bts',
    text: 'OsmoBTS applies the DTXd of the latest Channel Mode to all its calls.',
  },
  onsetFromMarker: {
    program: 'osmo-bts-dsp',
    text: 'The DSP models of OsmoBTS send an ONSET only where the RTP marker tells them to.',
  },
  facchAfterSidFirst: {
    program: 'osmo-bts-dsp',
    text: 'The DSP models of OsmoBTS send no ONSET for a full-rate FACCH that comes between SID_FIRST and the first update.',
  },
  firstFrameTrimmed: {
    program: 'twrtp',
    text: 'With "rtp library twrtp", the jitter buffer of OsmoBTS can drop the first frame of a talk-spurt while it fills again.',
  },
  osmuxCopies: {
    program: 'libosmo-netif',
    text: 'OsmoBTS spends a sequence number on each period without a frame, and the Osmux encoder of libosmo-netif fills a short hole with copies of a frame.',
  },
  osmuxMarker: {
    program: 'libosmo-netif',
    text: 'The Osmux encoder of libosmo-netif sets the marker after each hole in the sequence numbers that it does not fill, also on a SID.',
  },
  osmuxMixedBatch: {
    program: 'libosmo-netif',
    text: 'The Osmux encoder of libosmo-netif 1.2 starts no new batch when the frame type changes. Update it.',
  },
  osmuxTimestamps: {
    program: 'osmo-mgw',
    text: 'Osmux has no timestamps, and osmo-mgw adds 160 for each frame that it turns into RTP, so pauses shrink.',
  },
  emptyPayloadsDropped: {
    program: 'osmo-mgw',
    text: 'osmo-mgw drops the empty payloads of "rtp continuous-streaming", and does not close the sequence numbers up.',
  },
  newChannelDropped: {
    program: 'osmo-mgw',
    text: 'osmo-mgw drops the packets of the new channel until the BSC names it in an MDCX.',
  },
  timestampAtHandover: {
    program: 'osmo-mgw',
    text: 'osmo-mgw keeps the old SSRC at a handover, but lets the new timestamp through if the first packet has a marker.',
  },
} as const satisfies Record<string, KnownCause>;

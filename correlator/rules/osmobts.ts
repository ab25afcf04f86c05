/** Behaviour of OsmoBTS that a finding names when its pattern fits. From its source and from recordings of 1.5.0. */
export const KNOWN_CAUSES = {
  noDownlinkDtx:
    'osmo-bts-trx has no AMR downlink DTX: it drops every SID and fills pauses with LAPDm fill frames or, since ' +
    'November 2023, with zero speech frames whose CRC is inverted.',
  fillSwallowsSpeech:
    'On half rate a fill frame of osmo-bts-trx lasts two periods, and swallows a speech frame that arrives in its second.',
  wrongPhaseDropped: 'osmo-bts-trx drops a frame whose mode changes in a period that carries no mode indication.',
  sidFirstFromP2: 'osmo-bts-trx makes the half-rate SID_FIRST from P2: one period late, and not at all without P2.',
  inhibitUnrecognised:
    'osmo-bts-trx does not recognise the half-rate inhibits: it takes the cancelled SID for a damaged speech frame, ' +
    'so no gap arms the marker.',
  halfSidAsSpeech: 'osmo-bts-trx decodes half of a SID as speech, and one time in 64 that passes the 6-bit CRC.',
  updateBeforeOnset: 'osmo-bts-trx loses a full-rate SID_UPDATE that comes directly before an ONSET.',
  onsetAfterSidFirst: 'osmo-bts-trx misses an ONSET that directly follows SID_FIRST, and with it the marker.',
  uninitialisedSidFirst:
    'With libosmocore before 1.9, osmo-bts-trx builds a full-rate SID_FIRST from uninitialised memory, STI bit included.',
  markerOnSid: 'The DSP models of OsmoBTS arm the marker at any skipped period, and leave it on SIDs.',
  virtualPassesThrough:
    'osmo-bts-virtual passes frames through: it sets no marker, and its RTP timestamp counts packets, not time.',
  sidFirstWithoutHeader:
    'Before March 2023 the DSP models of OsmoBTS sent the half-rate SID_FIRST without CMR and ToC.',
  dtxForWholeBts: 'OsmoBTS applies the DTXd of the latest Channel Mode to all its calls.',
  onsetFromMarker: 'The DSP models of OsmoBTS send an ONSET only where the RTP marker tells them to.',
} as const;

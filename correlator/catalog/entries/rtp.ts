import type { RuleEntry } from '../entry';

export const RTP_ENTRIES = {
  'marker-missing': {
    title: 'Talk-spurt without RTP marker',
    severity: 'error',
    varies: 'A warning on the downlink and where the direction is unknown.',
    taps: ['rtp'],
    condition: 'Speech follows a SID, or an ONSET or inhibit on the air, and the marker bit is clear.',
    exempt:
      'The first packet; loss or DTMF just before; a talk-spurt that starts inside a packet; FR, HR and EFR, if the period before had a packet.',
    authority: 'RFC 4867 §4.1; OsmoBTS manual',
    heard: 'The jitter buffer cannot re-centre, and a BTS may send no ONSET: first syllables can be clipped.',
  },
  'marker-spurious': {
    title: 'RTP marker out of place',
    severity: 'warning',
    varies: 'Info for a marker on a SID, NO_DATA or empty packet.',
    taps: ['rtp'],
    condition: 'The marker bit is set on speech whose preceding period was speech too.',
    exempt: 'The first packet; after a gap, loss, Q=0 frame, FACCH, handover or DTMF.',
    authority: 'RFC 4867 §4.1',
    heard: 'A needless jitter-buffer reset; the downlink may lose a frame.',
  },
  'rtp-loss': {
    title: 'RTP packets lost',
    severity: 'warning',
    varies: 'An error for 3 or more in a row.',
    taps: ['rtp'],
    condition: 'Sequence numbers never arrive.',
    exempt: 'Packets that only the capture missed.',
    authority: 'RFC 3550 §5.1',
    heard: 'Concealment. A lost SID is inaudible.',
  },
  'rtp-reorder': {
    title: 'RTP out of order or repeated',
    severity: 'info',
    taps: ['rtp'],
    condition: 'A packet arrives twice, or behind a later one.',
    exempt: 'Mirrored and multi-interface captures; DTMF repeats.',
    authority: 'RFC 3550 §5.1',
    heard: 'Usually nothing.',
  },
  'rtp-restart': {
    title: 'RTP sequence numbers start anew',
    severity: 'info',
    taps: ['rtp'],
    condition:
      'Under the same SSRC, the sequence number goes back although the frames are new, or jumps ahead by more ' +
      'packets than the timestamp and the time leave room for.',
    exempt: 'After a hold or an announcement; after a minute without packets.',
    authority: 'RFC 3550 §5.1, appendix A.1',
    heard: 'Usually nothing. A strict receiver drops packets until it has found the new numbering.',
  },
  'rtp-timestamp': {
    title: 'RTP timestamp wrong',
    severity: 'error',
    taps: ['rtp'],
    condition:
      'The timestamp steps by no whole number of frames or by too few, strays from elapsed time by over 200 ms ' +
      'and stays there, or slips against the aligned air.',
    exempt: 'A new SSRC; a handover; DTMF; repeated frames; the half-rate SID_FIRST pair; Osmux.',
    authority: 'RFC 4867 §4.1; OsmoBTS manual',
    heard: 'Pauses shrink or stretch, and the delay jumps.',
  },
  'rtp-clock-drift': {
    title: 'RTP clock drifts against the air',
    severity: 'warning',
    taps: ['rtp'],
    condition: 'Uplink timestamps gain or lose 3 or more periods against aligned frame numbers, one at a time.',
    authority: 'OsmoBTS manual: one PHY indication a period',
    heard: 'Growing delay.',
  },
  'rtp-payload-malformed': {
    title: 'Malformed speech payload',
    severity: 'error',
    varies: 'Info for non-zero padding and for a reserved CMR. A warning where the packing changes and stays so.',
    taps: ['rtp'],
    condition:
      "The length disagrees with the table of contents, FT or CMR is reserved, or the packing is not the stream's. A payload of FR, HR or EFR is in none of its codec's formats.",
    exempt: "Empty payloads; packets cut by the snap length; DTMF; OsmoMGW's one-byte keep-alive; SRTP; TW-TS-006.",
    authority: 'RFC 4867 §4.3, §4.4',
    heard: 'The frame is dropped.',
  },
  'rtp-format-unsupported': {
    title: 'Payload format that OsmoBTS rejects',
    severity: 'warning',
    taps: ['rtp'],
    condition: 'Bandwidth-efficient or multi-frame packets go to a BTS that is known to be OsmoBTS.',
    authority: "OsmoBTS's RTP input checks",
    heard: 'No downlink audio.',
  },
  'rtp-delay-change': {
    title: 'Delay of RTP rises',
    severity: 'info',
    taps: ['rtp'],
    condition:
      'Packets come over 200 ms later than before, for seconds at least. The transport is named if the air, the other ' +
      'calls on the link or a later fall of the delay shows it. Otherwise a wrong timestamp is possible too.',
    authority: 'RFC 3550 §6.4.1',
    heard: 'A gap as the delay rises. After that the two parties may talk over each other.',
  },
  'rtp-late': {
    title: 'Downlink RTP arrives late',
    severity: 'warning',
    varies: 'Info without an air tap to show the hole.',
    taps: ['rtp'],
    condition: "A downlink speech packet is over 40 ms later than its talk-spurt's best delay.",
    exempt: 'The air shows that it went out without a hole.',
    authority: 'OsmoBTS queues at most 2 frames behind its optional jitter buffer',
    heard: 'A gap, then skipped frames.',
  },
} as const satisfies Record<string, RuleEntry>;

import type { RuleEntry } from '../entry';

const MANUAL = 'OsmoBTS manual, AMR DTX chapter';
const CADENCE = `${MANUAL}; TS 26.093 A.5.1.1`;
const ANY_CADENCE = `${CADENCE}; for FR, HR and EFR, §5.1.2 of TS 46.031, 46.041 and 46.081, and TS 45.008 §8.3`;
const BY_TAP =
  'A warning on uplink RTP or phy and where the direction is unknown; info on downlink RTP or phy, but a warning in a DSP trace or list.';

export const SEQUENCE_ENTRIES = {
  'sid-first-missing': {
    title: 'Talk-spurt ends without SID_FIRST',
    severity: 'error',
    varies: `${BY_TAP} Info after a FACCH in silence.`,
    taps: ['air', 'phy', 'rtp'],
    condition:
      'Speech stops, no SID_FIRST follows, and the next frame is a SID_UPDATE or opens a new talk-spurt. ' +
      'In FR, HR and EFR, the first SID does not follow the speech at once.',
    exempt: 'An inhibited SID_FIRST; a FACCH, fade or capture gap in its place.',
    authority: ANY_CADENCE,
    heard: 'The last sound repeats and fades before the comfort noise starts.',
  },
  'sid-first-repeated': {
    title: 'SID_FIRST in mid-silence',
    severity: 'warning',
    varies: 'Info where the tap cannot see a FACCH that may have preceded it, and on downlink RTP or phy.',
    taps: ['air', 'phy', 'rtp'],
    condition: 'A SID_FIRST comes with no speech or FACCH since the previous SID.',
    exempt: 'The half-rate pair for P1 and P2; signalling that shows a FACCH.',
    authority: 'TS 26.093 A.5.1.1',
    heard: 'Little; the noise goes stale if updates slip.',
  },
  'sid-update-first-timing': {
    title: 'First SID_UPDATE mistimed',
    severity: 'error',
    varies: `${BY_TAP} With the rate unknown, 2 or 4 periods is info.`,
    taps: ['air', 'phy', 'rtp'],
    condition: 'The first SID_UPDATE does not come 3 periods after SID_FIRST, and no missed update explains it.',
    exempt: 'Half rate allows 4 periods, and 2 on RTP or phy; a FACCH; a handover; Osmux.',
    authority: CADENCE,
    heard: 'The noise level is wrong for a moment.',
  },
  'sid-update-period': {
    title: 'SID_UPDATE interval wrong',
    severity: 'error',
    varies: BY_TAP,
    taps: ['air', 'phy', 'rtp'],
    condition:
      'Two SID_UPDATEs in a row are not 8 periods apart, and no missed update explains it. ' +
      'In FR, HR and EFR, a SID is not in its place beside the SACCH; off the air, SIDs are not 24 periods apart (HR: 12).',
    exempt: 'A FACCH; the 500 ms after a handover; Osmux; half a SID at the edge of a transmission.',
    authority: ANY_CADENCE,
    heard: 'Usually nothing. Too many updates waste battery and add interference.',
  },
  'sid-update-missing': {
    title: 'SID_UPDATE missing',
    severity: 'error',
    varies: BY_TAP,
    taps: ['air', 'phy', 'rtp'],
    condition:
      'A period in which an update is due is idle, and the next one is on the grid or none follows within 8. ' +
      'In FR, HR and EFR, a place beside the SACCH holds no SID; off the air, an interval passes without one.',
    exempt:
      'Speech or the end of the call comes first; an inhibited or damaged update; a FACCH; Osmux; ' +
      'a BTS that the gateway gave no SID.',
    authority: ANY_CADENCE,
    heard: 'The comfort noise freezes; after a second the decoder starts to mute it.',
  },
  'sid-invalid': {
    title: 'SID with a damaged code word',
    severity: 'warning',
    varies: 'Off the air it is info, unless most SIDs of an uplink or of a stream without direction are invalid.',
    taps: ['air', 'phy', 'rtp'],
    condition: 'In FR, HR or EFR, a SID is received without a bit error, yet too many bits of its code word are wrong.',
    exempt: 'Half a SID at the edge of a transmission; a SID that the radio damaged.',
    authority: '§6.1.1 of TS 46.031, 46.041 and 46.081',
    heard: 'The receiver keeps its old comfort noise, so the background does not follow the real one.',
  },
  'onset-missing': {
    title: 'Speech resumes without ONSET',
    severity: 'error',
    varies: 'A warning on phy.',
    taps: ['air', 'phy'],
    condition: 'Speech or a FACCH starts in silence, and the odd half beside it is well received but no ONSET.',
    exempt: 'An inhibit is due instead; GSMTAP voice frames from a source that never reports ONSET.',
    authority: `${MANUAL}; TS 26.093 A.5.1.2.1`,
    heard: 'The first syllable is clipped or decoded in the wrong mode.',
  },
  'onset-spurious': {
    title: 'ONSET out of place',
    severity: 'warning',
    taps: ['air'],
    condition: 'An ONSET or an inhibit comes straight after speech, or with no speech or FACCH beside it.',
    authority: 'TS 45.003 §3.9, §3.10',
    heard: 'One frame is lost.',
  },
  'inhibit-missing': {
    title: 'SID cut short without its inhibit',
    severity: 'error',
    taps: ['air', 'phy'],
    condition: 'On half rate, speech or a FACCH starts in the second period of a SID without the matching inhibit.',
    exempt: 'GSMTAP voice frames from a source that never reports ONSET.',
    authority: MANUAL,
    heard: 'The receiver enters or stays in comfort noise, and the first frame is lost.',
  },
  'sid-first-p2-missing': {
    title: 'SID_FIRST_P2 missing',
    severity: 'warning',
    varies: 'Info on the uplink: some phones never send it.',
    taps: ['air', 'phy'],
    condition: 'On half rate, a SID_FIRST_P1 that is not inhibited is followed by no P2.',
    authority: MANUAL,
    heard: 'Nothing, unless the receiver waits for P2.',
  },
  'silence-not-suppressed': {
    title: 'Transmitter stays on in silence',
    severity: 'warning',
    taps: ['air'],
    condition:
      'With DTX allowed, 2 or more periods in a row that should be idle hold bursts that carry no frame, or needless SIDs.',
    exempt: 'The downlink of the BCCH carrier, which never stops.',
    authority: MANUAL,
    heard: 'Nothing. It costs power and adds interference.',
  },
  'speech-gap': {
    title: 'Hole in the speech',
    severity: 'warning',
    varies: 'Info for up to 2 periods where the tap cannot see a FACCH.',
    taps: ['air', 'phy', 'rtp'],
    condition: 'Idle periods lie between two speech frames with no SID_FIRST, inhibit or ONSET, and no packet is lost.',
    exempt: 'A FACCH; an inhibited SID_FIRST; DTMF.',
    authority: MANUAL,
    heard: 'Concealment, then muting.',
  },
  'dtx-not-allowed': {
    title: 'DTX used though switched off',
    severity: 'warning',
    taps: ['air', 'phy', 'rtp'],
    condition: "A SID is followed by idle periods, though the Channel Mode in RSL clears that direction's DTX bit.",
    exempt: 'Downlink RTP, which may hold SIDs whatever the bit says; captures without RSL.',
    authority: 'TS 48.058 §9.3.6',
    heard: 'Comfort noise where the operator wanted none.',
  },
  'dl-dtx-unsupported': {
    title: 'BTS ignores downlink DTX',
    severity: 'warning',
    varies: 'Info unless RSL switches downlink DTX on.',
    taps: ['air'],
    condition: 'Downlink RTP has SIDs, and the air has filler in the pauses but no DTX frame at all.',
    authority: MANUAL,
    heard: 'Pauses fade to dead silence.',
  },
  'mode-not-in-set': {
    title: 'Codec mode outside the active set',
    severity: 'error',
    varies: 'A warning for a mode request (CMR).',
    taps: ['air', 'phy', 'rtp'],
    condition:
      'A speech frame, its in-band index or a CMR is outside the active set, or is 10.2 or 12.2 on half rate. ' +
      "Or a speech frame is outside the mode-set of its receiver's SDP.",
    exempt: 'A set that is only inferred; 1 s around a mode modify, a RATSCCH or a new SDP.',
    authority: 'RFC 4867 §8.1; TS 48.058, MultiRate configuration',
    heard: 'The BTS drops the frames: silence.',
  },
  'mode-change-phase': {
    title: 'Mode change in the wrong phase',
    severity: 'warning',
    taps: ['air', 'cross'],
    condition: 'The speech mode changes in a period that carries no mode indication.',
    exempt: 'The first frame after an ONSET or an inhibit; anything after a RATSCCH, which may swap the phase.',
    authority: 'TS 45.009 §3.2.1.3',
    heard: 'One frame is lost.',
  },
} as const satisfies Record<string, RuleEntry>;

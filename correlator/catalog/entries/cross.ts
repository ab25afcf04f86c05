import type { RuleEntry } from '../entry';

export const CROSS_ENTRIES = {
  'frame-not-forwarded': {
    title: 'Frame is not passed on',
    severity: 'error',
    varies:
      'A warning if the bursts come from a separate receiver; info for an update just before an ONSET. For a gateway a warning, and info at a handover.',
    taps: ['cross', 'rtp'],
    condition:
      'Good uplink speech or a SID gives no RTP packet, or good downlink speech is never transmitted, or a frame enters a gateway and does not leave it.',
    exempt: 'A FACCH in its place; inhibited SIDs; downlink SIDs; a half-rate SID_FIRST one period late.',
    authority: 'OsmoBTS manual',
    heard: 'A gap or stale noise. At the start of a talk-spurt, a clipped first syllable.',
  },
  'frame-mismatch': {
    title: 'BTS alters or invents a frame',
    severity: 'error',
    varies:
      'A warning if the bursts come from a separate receiver, and for speech that Osmux repeats; info for a SID that it repeats.',
    taps: ['cross', 'rtp'],
    condition: 'Paired frames differ in kind, mode or protected bits, or a frame appears downstream with no source.',
    exempt:
      "Unprotected bits unless the air is error-free; CMR; SID_FIRST's payload; a SID's mode field; downlink STI.",
    authority: 'OsmoBTS manual',
    heard: 'Distortion or wrong noise.',
  },
  'bts-dtx-error': {
    title: 'BTS logs a DTX error',
    severity: 'warning',
    taps: ['phy'],
    condition:
      "The BTS's downlink state machine logs an event or a change as not permitted. Or its DSP puts in an ONSET or " +
      'an inhibit that it was not given, or gets a half-rate SID_FIRST in one piece.',
    authority: "The BTS's own log",
    heard: 'The mobile may miss the first syllable, or a message on the FACCH.',
  },
  'radio-loss': {
    title: 'Frames lost on the radio link',
    severity: 'info',
    varies: 'A warning for 3 or more in a row.',
    taps: ['air', 'phy', 'rtp'],
    condition: 'Periods are sent but not decodable, or RTP frames have Q=0.',
    exempt: 'Noise in idle periods; filler; Q=0 packets that stand for a FACCH.',
    authority: 'TS 45.003, the CRCs',
    heard: 'Concealment.',
  },
  'capture-gap': {
    title: 'Gap in the capture',
    severity: 'info',
    taps: ['air', 'phy', 'rtp'],
    condition:
      'Drop counts, unseen TCP bytes, missing burst records or frames that reached the air all the same show that ' +
      'packets were not captured.',
    authority: 'The capture itself',
    heard: 'Nothing: only the capture is affected.',
  },
  'lchan-undecodable': {
    title: 'Bursts cannot be decoded',
    severity: 'info',
    taps: ['air'],
    condition:
      'Training sequences are good, but under 10 % of 50 or more periods decode, or the hopping cannot be followed.',
    authority: 'TS 45.003',
    heard: 'Nothing: only the capture is affected.',
  },
} as const satisfies Record<string, RuleEntry>;

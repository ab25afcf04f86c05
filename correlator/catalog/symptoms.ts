import type { RuleId } from './rules';

/** How a cause words a rule, and what to do about it. */
export interface Symptom {
  /** A clause in the present tense. */
  readonly says: string;
  /** Beside the advice for the scope. Left out where that says enough. */
  readonly check?: string;
}

const CHECK_DTX_TIMING = 'Export a ladder as proof, and ask the maker for a software update.';

/** A rule that is not listed is worded by its title. */
export const SYMPTOMS: Partial<Record<RuleId, Symptom>> = {
  'sid-first-missing': { says: 'speech ends without SID_FIRST', check: CHECK_DTX_TIMING },
  'sid-first-repeated': { says: 'SID_FIRST comes in the middle of a pause', check: CHECK_DTX_TIMING },
  'sid-update-first-timing': {
    says: 'the first SID_UPDATE of a pause comes at the wrong time',
    check: CHECK_DTX_TIMING,
  },
  'sid-update-period': { says: 'SID updates come at the wrong interval', check: CHECK_DTX_TIMING },
  'sid-update-missing': { says: 'SID updates are missing', check: CHECK_DTX_TIMING },
  'onset-missing': {
    says: 'speech starts without ONSET',
    check: 'Switch DTX off in this direction until it is mended.',
  },
  'onset-spurious': { says: 'ONSET comes where no speech starts', check: CHECK_DTX_TIMING },
  'inhibit-missing': { says: 'a SID is cut short without its inhibit', check: 'Use full rate until it is mended.' },
  'sid-first-p2-missing': { says: 'SID_FIRST_P2 is missing' },
  'sid-invalid': { says: 'SIDs have a damaged code word' },
  'silence-not-suppressed': { says: 'the transmitter stays on in pauses' },
  'speech-gap': { says: 'speech has holes' },
  'dtx-not-allowed': {
    says: 'DTX is used though it is switched off',
    check: "Compare the BSC's DTX setting with SI3 and SI6.",
  },
  'dl-dtx-unsupported': {
    says: 'the BTS sends filler in place of SIDs',
    check: 'Switch downlink DTX off in the BSC, and have the far end send continuous speech.',
  },
  'mode-not-in-set': {
    says: 'a codec mode is outside the active set',
    check: 'Set the same AMR modes in the BSC, the gateway and the far end.',
  },
  'mode-change-phase': {
    says: 'the mode changes in the wrong frame',
    check: 'Ask the far end for mode-change-period=2.',
  },
  'marker-missing': {
    says: 'speech starts without the RTP marker',
    check: 'Look for a setting that rewrites RTP headers.',
  },
  'marker-spurious': { says: 'the RTP marker is set in the middle of speech' },
  'rtp-loss': {
    says: 'RTP packets are lost',
    check: 'Read the error and drop counters along the path, and give RTP priority.',
  },
  'rtp-reorder': { says: 'RTP packets come twice or out of order', check: 'Look for load sharing between links.' },
  'rtp-restart': { says: 'RTP sequence numbers start anew' },
  'rtp-timestamp': { says: 'RTP timestamps are wrong', check: 'Look for a setting that patches timestamps.' },
  'rtp-clock-drift': { says: 'the RTP clock drifts against the air' },
  'rtp-payload-malformed': { says: 'RTP payloads are malformed', check: 'Check that both ends use the same packing.' },
  'rtp-format-unsupported': {
    says: 'RTP comes in a form that OsmoBTS rejects',
    check: 'Have the gateway send one octet-aligned frame a packet.',
  },
  'rtp-delay-change': { says: 'the delay of RTP rises', check: 'Look for full queues and route changes.' },
  'rtp-late': { says: 'RTP packets come too late', check: "Give RTP priority, or enlarge the BTS's jitter buffer." },
  'frame-not-forwarded': { says: 'frames are dropped' },
  'frame-mismatch': { says: 'frames are altered or invented' },
  'radio-loss': {
    says: 'the radio link damages frames',
    check: 'Compare RXLEV with RXQUAL: a good level with bad quality is interference.',
  },
  'one-way-audio': {
    says: 'no speech arrives',
    check: 'Compare the RTP addresses in RSL, MGCP and SDP, and look for a NAT or firewall on the path.',
  },
  'speech-unusable': {
    says: 'most frames are bad for seconds on end',
    check: 'Compare RXLEV with RXQUAL, and check the handover thresholds.',
  },
  'cmr-ignored': {
    says: 'mode requests are not followed',
    check: 'Check that the far end may use all modes of the set.',
  },
  'sdp-mismatch': {
    says: "the stream is not as its receiver's SDP asks",
    check: 'Compare the codec settings of both ends.',
  },
};

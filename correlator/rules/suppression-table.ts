import type { RuleId } from '../catalog/rules';
import { SEQUENCE_ENTRIES } from '../catalog/entries/sequence';
import type { Hit } from '../catalog/hit';

export interface Suppression {
  /** How the cause brings the consequences about, with the condition of `when` in words. */
  readonly mechanism: string;
  readonly causes: readonly RuleId[];
  readonly consequences: readonly RuleId[];
  /** Periods by which a consequence may miss its cause. */
  readonly margin: number;
  /** Only where the cause is broken in such a way. */
  readonly when?: (cause: Hit) => boolean;
  /** Consequences that are reported all the same. */
  readonly spares?: (effect: Hit) => boolean;
  /** Which taps it reaches, if not the cause's own and those after it. */
  readonly reach?: 'later' | 'any';
}

const ONCE_A_CALL: readonly RuleId[] = ['dtx-not-allowed', 'dl-dtx-unsupported', 'mode-not-in-set'];
export const UPDATE_RULES: readonly RuleId[] = ['sid-update-first-timing', 'sid-update-period', 'sid-update-missing'];
export const SID_FIRST_RULES: readonly RuleId[] = ['sid-first-missing', 'sid-first-repeated'];
/** The rules that follow from the order of frames. */
export const ORDER_RULES = (Object.keys(SEQUENCE_ENTRIES) as RuleId[]).filter((rule) => !ONCE_A_CALL.includes(rule));
export const MARKER_RULES: readonly RuleId[] = ['marker-missing', 'marker-spurious'];
const CROSS_RULES: readonly RuleId[] = ['frame-not-forwarded', 'frame-mismatch'];

const HARMLESS = new Set<Hit['variant']>(['padding', 'empty', 'request', 'reserved-request']);
/** Padding bits and a mode request cost no frame. */
export const costsFrames = ({ variant }: Hit): boolean => !HARMLESS.has(variant);

const ORDER_BUT_PHASE = ORDER_RULES.filter((rule) => rule !== 'mode-change-phase');

/** One cause, one finding. Worked from the top: a hit silences the consequences that touch its periods. */
export const SUPPRESSIONS = {
  captureGap: {
    mechanism: 'What the capture missed looks like a frame that was not sent.',
    causes: ['capture-gap'],
    consequences: [...ORDER_RULES, ...MARKER_RULES, ...CROSS_RULES, 'radio-loss', 'rtp-late'],
    margin: 1,
  },
  stoppedDirection: {
    mechanism: 'A direction that stops lacks all that was due meanwhile. One that never starts silences nothing.',
    causes: ['one-way-audio'],
    consequences: ['rtp-loss', ...ORDER_RULES, ...MARKER_RULES, 'frame-not-forwarded'],
    margin: 1,
    when: ({ variant }) => variant === 'stops',
  },
  unusableSpeech: {
    mechanism: 'Seconds of bad frames are one fault, not one for each run.',
    causes: ['speech-unusable'],
    consequences: ['radio-loss', ...ORDER_RULES, ...MARKER_RULES, ...CROSS_RULES],
    margin: 1,
  },
  packingAgainstSdp: {
    mechanism: 'A packing that the SDP does not ask for is also one that OsmoBTS rejects.',
    causes: ['sdp-mismatch'],
    consequences: ['rtp-format-unsupported'],
    margin: 0,
    when: ({ variant }) => variant === 'format',
  },
  rejectedFrames: {
    mechanism: 'The BTS drops the frames that it cannot take. A mode request outside the set costs no frame.',
    causes: ['rtp-format-unsupported', 'mode-not-in-set', 'mode-change-phase'],
    consequences: [...CROSS_RULES, 'speech-gap', 'radio-loss', 'dl-dtx-unsupported'],
    margin: 0,
    when: costsFrames,
  },
  modeOutsideSet: {
    mechanism: 'A mode outside the set has no index, so no phase can announce it.',
    causes: ['mode-not-in-set'],
    consequences: ['mode-change-phase'],
    margin: 1,
    when: costsFrames,
  },
  filledPauses: {
    mechanism: 'A BTS without downlink DTX sends none of its frames in a pause.',
    causes: ['dl-dtx-unsupported'],
    consequences: [...ORDER_BUT_PHASE, 'radio-loss'],
    margin: 0,
  },
  risingDelay: {
    mechanism:
      'While the delay rises, each packet is later than the first of its talk-spurt. A hole on the air is still reported.',
    causes: ['rtp-delay-change'],
    consequences: ['rtp-late'],
    margin: 0,
    // A hole on the air is worse than the note that would take its place.
    spares: ({ severity }) => severity !== 'info',
  },
  overtakenPacket: {
    mechanism: 'A late packet is overtaken by the next.',
    causes: ['rtp-late'],
    consequences: ['rtp-reorder'],
    margin: 0,
  },
  lostPacket: {
    mechanism: 'A packet that is lost or cannot be read leaves a hole at its own tap. Padding bits cost no frame.',
    causes: ['rtp-loss', 'rtp-payload-malformed'],
    consequences: [...ORDER_RULES, ...MARKER_RULES, 'frame-not-forwarded'],
    margin: 1,
    when: costsFrames,
  },
  starvedBts: {
    mechanism: 'The BTS cannot transmit a frame that is late, lost or unreadable. Its queue shifts the hole a little.',
    causes: ['rtp-late', 'rtp-loss', 'rtp-payload-malformed'],
    consequences: [...ORDER_RULES, ...CROSS_RULES],
    margin: 4,
    when: costsFrames,
    reach: 'later',
  },
  wrongDistances: {
    mechanism: 'Periods are counted by the timestamp, so a wrong one gives wrong distances.',
    causes: ['rtp-timestamp', 'rtp-clock-drift'],
    consequences: [...UPDATE_RULES, 'speech-gap', 'marker-spurious', ...CROSS_RULES],
    margin: 0,
  },
  upsetJitterBuffer: {
    mechanism: "The BTS's jitter buffer follows the timestamp, and skips or holds frames just after a wrong one.",
    causes: ['rtp-timestamp'],
    consequences: ['speech-gap', ...CROSS_RULES],
    margin: 4,
    reach: 'later',
  },
  fade: {
    mechanism: 'A frame that the radio lost is missing at every tap.',
    causes: ['radio-loss'],
    consequences: [...ORDER_RULES, ...MARKER_RULES, ...CROSS_RULES],
    margin: 1,
  },
  sidFirstFromP2: {
    mechanism: 'A BTS that makes SID_FIRST from P2 sends none without it.',
    causes: ['sid-first-p2-missing'],
    consequences: ['sid-first-missing', 'frame-not-forwarded'],
    margin: 1,
    reach: 'later',
  },
  alteredOnTheWay: {
    mechanism: 'A frame that is dropped, altered or invented on the way breaks the order after it.',
    causes: CROSS_RULES,
    consequences: [...ORDER_BUT_PHASE, 'marker-spurious'],
    margin: 0,
  },
  droppedMarker: {
    mechanism: 'The marker is lost with the first frame of a talk-spurt.',
    causes: ['frame-not-forwarded'],
    consequences: ['marker-missing'],
    margin: 1,
  },
  inventedSpeech: {
    mechanism: 'A speech frame that the BTS invents in a pause has no marker.',
    causes: ['frame-mismatch', 'sid-first-missing'],
    consequences: ['marker-missing'],
    margin: 0,
    when: ({ rule, variant }) => rule === 'frame-mismatch' || variant === 'stray',
  },
  unannouncedSpeech: {
    mechanism: 'Without an ONSET or an inhibit, the BTS misses the start of the talk-spurt.',
    causes: ['inhibit-missing', 'onset-missing'],
    consequences: ['marker-missing', ...CROSS_RULES],
    margin: 1,
    reach: 'later',
  },
  markerAsTrigger: {
    mechanism: 'On the downlink a BTS must send ONSET with or without the marker, so the fault is its own.',
    causes: ['onset-missing', 'inhibit-missing'],
    consequences: ['marker-missing'],
    margin: 0,
    reach: 'any',
  },
  onsetFromMarker: {
    mechanism: 'A BTS may answer a marker in mid-speech with an ONSET, which costs a frame.',
    causes: ['marker-spurious'],
    consequences: ['onset-spurious', 'frame-not-forwarded', 'speech-gap', 'sid-first-missing'],
    margin: 1,
    reach: 'later',
  },
  overwrittenHalf: {
    mechanism: 'An ONSET in mid-speech takes the place of the second half of the frame before.',
    causes: ['onset-spurious'],
    consequences: ['radio-loss', 'speech-gap', 'sid-first-missing', 'marker-missing', ...CROSS_RULES],
    margin: 1,
  },
  passedOnHole: {
    mechanism: 'A hole in the speech shows at the next tap too.',
    causes: ['speech-gap'],
    consequences: ['speech-gap', 'sid-first-missing'],
    margin: 2,
    reach: 'later',
  },
} satisfies Record<string, Suppression>;

export const SUPPRESSION_ROWS: Suppression[] = Object.values(SUPPRESSIONS);

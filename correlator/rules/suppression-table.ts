import type { RuleId } from './catalog';
import { SEQUENCE_ENTRIES } from './entries/sequence';
import type { Hit } from './hit';

export interface Suppression {
  readonly causes: readonly RuleId[];
  readonly consequences: readonly RuleId[];
  /** Periods by which a consequence may miss its cause. */
  readonly margin: number;
  /** Only where the cause is broken in such a way. */
  readonly when?: (cause: Hit) => boolean;
  /** Which taps it reaches, if not the cause's own and those after it. */
  readonly reach?: 'later' | 'any';
}

const ONCE_A_CALL: readonly RuleId[] = ['dtx-not-allowed', 'dl-dtx-unsupported', 'mode-not-in-set'];
export const UPDATE_RULES: readonly RuleId[] = ['sid-update-first-timing', 'sid-update-period', 'sid-update-missing'];
export const SID_FIRST_RULES: readonly RuleId[] = ['sid-first-missing', 'sid-first-repeated'];
/** The rules that follow from the order of frames. */
export const ORDER_RULES = (Object.keys(SEQUENCE_ENTRIES) as RuleId[]).filter((rule) => !ONCE_A_CALL.includes(rule));
const MARKER_RULES: readonly RuleId[] = ['marker-missing', 'marker-spurious'];
const CROSS_RULES: readonly RuleId[] = ['frame-not-forwarded', 'frame-mismatch'];

/** Padding bits and a mode request cost no frame. */
const costsFrames = ({ way }: Hit): boolean => way !== 'padding' && !way?.startsWith('cmr ');

/** One cause, one finding. Worked from the top: a hit silences the consequences that touch its periods. */
export const SUPPRESSIONS: readonly Suppression[] = [
  {
    causes: ['capture-gap'],
    consequences: [...ORDER_RULES, ...MARKER_RULES, ...CROSS_RULES, 'radio-loss', 'rtp-late'],
    margin: 1,
  },
  {
    causes: ['rtp-format-unsupported', 'mode-not-in-set', 'mode-change-phase'],
    consequences: [...CROSS_RULES, 'speech-gap', 'radio-loss', 'dl-dtx-unsupported'],
    margin: 0,
    when: costsFrames,
  },
  { causes: ['mode-not-in-set'], consequences: ['mode-change-phase'], margin: 1, when: costsFrames },
  {
    causes: ['dl-dtx-unsupported'],
    consequences: [...ORDER_RULES.filter((rule) => rule !== 'mode-change-phase'), 'radio-loss'],
    margin: 0,
  },
  { causes: ['rtp-timestamp', 'rtp-clock-drift'], consequences: ['rtp-late'], margin: 1 },
  { causes: ['rtp-late'], consequences: ['rtp-reorder'], margin: 0 },
  {
    causes: ['rtp-loss', 'rtp-payload-malformed'],
    consequences: [...ORDER_RULES, ...MARKER_RULES, 'frame-not-forwarded'],
    margin: 1,
    when: costsFrames,
  },
  {
    causes: ['rtp-late', 'rtp-loss', 'rtp-payload-malformed'],
    consequences: [...ORDER_RULES, ...CROSS_RULES],
    margin: 4,
    when: costsFrames,
    reach: 'later',
  },
  {
    causes: ['rtp-timestamp', 'rtp-clock-drift'],
    consequences: [...UPDATE_RULES, 'speech-gap', 'marker-spurious', ...CROSS_RULES],
    margin: 0,
  },
  { causes: ['rtp-timestamp'], consequences: ['speech-gap', ...CROSS_RULES], margin: 4, reach: 'later' },
  { causes: ['radio-loss'], consequences: [...ORDER_RULES, ...MARKER_RULES, ...CROSS_RULES], margin: 1 },
  {
    causes: ['sid-first-p2-missing'],
    consequences: ['sid-first-missing', 'frame-not-forwarded'],
    margin: 1,
    reach: 'later',
  },
  {
    causes: CROSS_RULES,
    consequences: [...ORDER_RULES.filter((rule) => rule !== 'mode-change-phase'), 'marker-spurious'],
    margin: 0,
  },
  { causes: ['frame-not-forwarded'], consequences: ['marker-missing'], margin: 1 },
  { causes: ['frame-mismatch'], consequences: ['marker-missing'], margin: 0 },
  { causes: ['sid-first-missing'], consequences: ['marker-missing'], margin: 0, when: ({ way }) => way === 'stray' },
  {
    causes: ['inhibit-missing'],
    consequences: ['onset-spurious', 'sid-first-p2-missing', 'sid-update-missing'],
    margin: 0,
  },
  {
    causes: ['inhibit-missing', 'onset-missing'],
    consequences: ['marker-missing', ...CROSS_RULES],
    margin: 1,
    reach: 'later',
  },
  { causes: ['onset-missing', 'inhibit-missing'], consequences: ['marker-missing'], margin: 0, reach: 'any' },
  {
    causes: ['marker-spurious'],
    consequences: ['onset-spurious', 'frame-not-forwarded', 'speech-gap', 'sid-first-missing'],
    margin: 1,
    reach: 'later',
  },
  {
    causes: ['onset-spurious'],
    consequences: ['radio-loss', 'speech-gap', 'sid-first-missing', 'marker-missing'],
    margin: 1,
  },
  { causes: ['speech-gap'], consequences: ['speech-gap', 'sid-first-missing'], margin: 2, reach: 'later' },
];

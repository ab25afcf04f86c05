import { CROSS_ENTRIES } from './entries/cross';
import { RTP_ENTRIES } from './entries/rtp';
import { SEQUENCE_ENTRIES } from './entries/sequence';
import { SESSION_ENTRIES } from './entries/session';
import type { RuleEntry, Severity } from './entry';

export type { RuleEntry, Severity };

const ENTRIES = { ...SEQUENCE_ENTRIES, ...RTP_ENTRIES, ...CROSS_ENTRIES, ...SESSION_ENTRIES };

export type RuleId = keyof typeof ENTRIES;

export const RULES: Readonly<Record<RuleId, RuleEntry>> = ENTRIES;
export const RULE_IDS = Object.keys(RULES) as RuleId[];

/** Worst first. */
export const SEVERITIES: readonly Severity[] = ['error', 'warning', 'info'];

export function worstSeverityOf(items: readonly { readonly severity: Severity | null }[]): Severity | null {
  return SEVERITIES.find((level) => items.some(({ severity }) => severity === level)) ?? null;
}

/** A warning or an error. */
export function isAlarm({ severity }: { readonly severity: Severity }): boolean {
  return severity !== 'info';
}

export const BLAME_LABELS = {
  ms: 'the mobile',
  bts: 'the BTS',
  mgw: 'the gateway or far end',
  transport: 'the transport',
  radio: 'the radio link',
  capture: 'the capture',
  'ms-radio-or-bts': 'the mobile, the radio link or the BTS',
  'radio-or-bts': 'the radio link or the BTS',
  sender: "the stream's sender",
  'sender-or-transport': "the stream's sender or the transport",
} as const;

export type Blame = keyof typeof BLAME_LABELS;

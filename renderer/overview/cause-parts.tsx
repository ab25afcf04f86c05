import type { JSX } from 'preact';
import type { CauseOutline } from '../../engine/timeline/outline';

export function causeTitle({ subject, symptom }: Pick<CauseOutline, 'subject' | 'symptom'>): string {
  return `${subject}: ${symptom}.`;
}

/** What its message says after the title: the counts on both sides. */
export function causeEvidence(cause: CauseOutline): string {
  return cause.message.replace(causeTitle(cause), '').trim();
}

/** The same badge stands for a cause in every list. */
export function CauseNumber({ cause: { number, severity } }: { cause: CauseOutline }): JSX.Element {
  return (
    <span class="cause-number" data-severity={severity}>
      {number}
    </span>
  );
}

import type { Severity } from '../../correlator/catalog/rules';
import type { Verdict } from './schema';

/** What a mark or a colour stands for. Null is the all-clear. */
export type Grade = Severity | 'unjudged' | null;

export function gradeOf({ severity, partial }: Omit<Verdict, 'text'>): Grade {
  return partial && (severity === null || severity === 'info') ? 'unjudged' : severity;
}

export function gradeText(grade: Grade): string {
  return grade === 'unjudged' ? 'not fully judged' : (grade ?? 'ok');
}

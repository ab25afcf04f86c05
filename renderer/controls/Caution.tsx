import type { JSX } from 'preact';
import { SeverityMark } from './SeverityMark';

export function Caution({ severity, children }: { severity: 'warning' | 'error'; children: string }): JSX.Element {
  return (
    <p class="caution" role="alert" data-severity={severity}>
      <SeverityMark severity={severity} />
      {children}
    </p>
  );
}

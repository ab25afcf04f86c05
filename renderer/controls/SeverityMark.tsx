import type { JSX } from 'preact';
import { type Grade, gradeText } from '../../engine/report/grade';

/** Filled shapes on a grid of 12 by 12, with their signs cut out. The timeline draws them too. */
export const SEVERITY_PATHS = {
  error: 'M3.7.5h4.6l3.2 3.2v4.6l-3.2 3.2H3.7L.5 8.3V3.7zM5.3 2.9v4h1.4v-4zM5.3 7.8v1.4h1.4V7.8z',
  warning: 'M6 .4l6 10.8H0zM5.35 4.3v3.3h1.3V4.3zM5.35 8.4v1.3h1.3V8.4z',
  info: 'M6 .8a5.2 5.2 0 100 10.4A5.2 5.2 0 006 .8zM5.35 3v1.3h1.3V3zM5.35 5.2V9h1.3V5.2z',
  unjudged:
    'M6 .3a5.7 5.7 0 100 11.4A5.7 5.7 0 006 .3zM3.8 4.6a2.2 2.2 0 113.3 1.9c-.4.2-.5.4-.5.9H5.4c0-1 .4-1.5 1-1.9A1 1 0 105 4.6zM5.35 8.3h1.3v1.3h-1.3z',
  ok: 'M10 2l1.2 1.1-6.5 7.2L.8 6.4l1.1-1.1 2.7 2.7z',
};

/** Null stands for "nothing found". */
export function SeverityMark({ severity }: { severity: Grade }): JSX.Element {
  const name = severity ?? 'ok';
  return (
    <svg
      class="severity"
      data-severity={name}
      width="12"
      height="12"
      viewBox="0 0 12 12"
      role="img"
      aria-label={gradeText(severity)}
    >
      <path d={SEVERITY_PATHS[name]} fill-rule="evenodd" />
    </svg>
  );
}

import type { JSX } from 'preact';

const SWEEP_PERCENT = 30;

/** Sweeps while `fraction` is null. */
export function ProgressBar({ fraction }: { fraction: number | null }): JSX.Element {
  const percent = fraction === null ? undefined : Math.round(fraction * 100);
  return (
    <div class="progress" role="progressbar" aria-valuenow={percent}>
      <div style={{ width: `${percent ?? SWEEP_PERCENT}%` }} />
    </div>
  );
}

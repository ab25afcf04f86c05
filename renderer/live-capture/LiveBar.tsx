import './live.css';
import type { JSX } from 'preact';
import { formatBytes } from '../../capture/limits';
import { runCommand } from '../commands/handlers';
import { tipOf } from '../commands/keys';
import { Button } from '../controls/Button';
import { Caution } from '../controls/Caution';
import type { LiveStatus } from '../host/types';
import { capture } from '../state/capture';
import { liveStatus } from '../state/live';
import { isFollowing } from '../state/view';
import { timeSpanText } from '../text';
import { isFinishing, savedBytes } from './session';

/** A shorter gap, in seconds, is no news between two calls' packets. */
const NOTABLE_QUIET_SECONDS = 3;

function quietText(seconds: number): string {
  return seconds < 60 ? `${seconds} s` : timeSpanText(seconds);
}

function Spool({ status: { spool, limit, isRunning } }: { status: LiveStatus }): JSX.Element {
  const advice = `At ${formatBytes(limit)} the capture stops, and stays open. "dtxscope watch" can run for days.`;
  if (isRunning) {
    return (
      <span class="muted live-spool" title={advice}>
        <meter value={spool.size} max={limit} aria-label="Room used on disk" />
        {formatBytes(spool.size)} on disk, stops at {formatBytes(limit)}
      </span>
    );
  }
  if (spool.size === 0) return <span class="muted">Nothing was captured</span>;
  const fate = savedBytes.value === spool.size ? 'saved' : 'not saved: closing the window deletes it';
  return (
    <span class="muted">
      {formatBytes(spool.size)}, {fate}
    </span>
  );
}

function FollowButton(): JSX.Element {
  return (
    <Button
      icon="present"
      variant={isFollowing.value ? undefined : 'primary'}
      aria-pressed={isFollowing.value}
      title={tipOf('follow-live')}
      onClick={() => runCommand('follow-live')}
    >
      {isFollowing.value ? 'Following' : 'Back to Now'}
    </Button>
  );
}

/** What is being captured, how much of it there is, and what went wrong. */
export function LiveBar(): JSX.Element | null {
  const status = liveStatus.value;
  if (!status) return null;
  const { isRunning, source, quietSeconds, problem, warnings, spool } = status;
  const isQuiet = isRunning && quietSeconds >= NOTABLE_QUIET_SECONDS;
  return (
    <section class="live" aria-label="Live capture" aria-busy={isFinishing.value}>
      <div class="bar">
        <span class="live-state" data-running={isRunning}>
          {isRunning ? 'Live' : 'Stopped'}
        </span>
        <span class="truncate" title={source}>
          {source}
        </span>
        {isQuiet && <span class="live-quiet">No packet for {quietText(quietSeconds)}</span>}
        {isFinishing.value && <span class="faint">Judging the whole capture…</span>}
        <span class="spacer" />
        <Spool status={status} />
        {isRunning && capture.value && <FollowButton />}
        <Button
          icon="export"
          disabled={spool.size === 0}
          title={tipOf('save-live')}
          onClick={() => runCommand('save-live')}
        >
          Save…
        </Button>
        {isRunning ? (
          <Button icon="stop" title={tipOf('stop-live')} onClick={() => runCommand('stop-live')}>
            Stop
          </Button>
        ) : (
          <Button icon="record" title={tipOf('start-live')} onClick={() => runCommand('start-live')}>
            New Capture…
          </Button>
        )}
      </div>
      {problem !== null && <Caution severity="error">{problem}</Caution>}
      {warnings.length > 0 && <Caution severity="warning">{warnings.join(' ')}</Caution>}
    </section>
  );
}

import type { JSX } from 'preact';
import type { CaptureOutline } from '../../engine/timeline/outline';
import { gradeOf } from '../../engine/report/grade';
import { runCommand } from '../commands/handlers';
import { tipOf } from '../commands/keys';
import { Button } from '../controls/Button';
import { SeverityMark } from '../controls/SeverityMark';
import { host } from '../host/host';
import { capture, captureTitle } from '../state/capture';
import { isLive } from '../state/live';
import { profileText } from '../state/opening';
import { revealWorkbench } from '../state/page';
import { amendSelection } from '../state/selection';
import { counted, timeSpanText } from '../text';
import { MenuBar } from './MenuBar';

function showCaptureDetails(): void {
  revealWorkbench();
  amendSelection({ focus: 'capture' });
}

function CaptureHeadline({ outline }: { outline: CaptureOutline }): JSX.Element {
  const { summary, verdict, warnings } = outline;
  return (
    <button class="headline" title={verdict.text} onClick={showCaptureDetails}>
      <strong class="truncate">{captureTitle.value}</strong>
      <span class="faint">
        {counted(summary.packets, 'packet')} · {timeSpanText(summary.duration)}
      </span>
      <SeverityMark severity={gradeOf(verdict)} />
      <span class="truncate headline-verdict">{verdict.text}</span>
      {warnings.length > 0 && <span class="headline-warnings">{counted(warnings.length, 'capture warning')}</span>}
    </button>
  );
}

export function TitleBar(): JSX.Element {
  const hasProfile = profileText.value.trim() !== '';
  return (
    <header class="title-bar">
      {!host.hasNativeMenu && <MenuBar />}
      {capture.value && <CaptureHeadline outline={capture.value} />}
      <span class="spacer" />
      {!isLive.value && (
        <Button variant="quiet" icon="record" title={tipOf('start-live')} onClick={() => runCommand('start-live')}>
          Live
        </Button>
      )}
      <Button variant="quiet" icon="sliders" title={tipOf('edit-profile')} onClick={() => runCommand('edit-profile')}>
        Profile
        {hasProfile && <span class="profile-dot" title="A profile is in force" />}
      </Button>
      {capture.value && (
        <Button variant="quiet" icon="export" title={tipOf('export')} onClick={() => runCommand('export')}>
          Export
        </Button>
      )}
    </header>
  );
}

import type { JSX } from 'preact';
import { Button } from '../controls/Button';
import { IconButton } from '../controls/IconButton';
import { ProgressBar } from '../controls/ProgressBar';
import { SeverityMark } from '../controls/SeverityMark';
import { dismiss, notices } from '../state/notices';
import { opening } from '../state/reading';

function OpeningProgress(): JSX.Element | null {
  if (!opening.value) return null;
  const { title, fraction, cancel } = opening.value;
  return (
    <div class="notice opening" role="status">
      <div class="notice-text">
        <p class="truncate">Reading {title}</p>
        <ProgressBar fraction={fraction} />
      </div>
      <Button onClick={cancel}>Cancel</Button>
    </div>
  );
}

export function Notices(): JSX.Element {
  return (
    <div class="notices">
      {notices.value.map((notice) => (
        <div key={notice.text} class="notice" role={notice.level === 'error' ? 'alert' : 'status'}>
          <SeverityMark severity={notice.level} />
          <p class="notice-text">{notice.text}</p>
          <IconButton icon="close" label="Dismiss" onClick={() => dismiss(notice)} />
        </div>
      ))}
      <OpeningProgress />
    </div>
  );
}

import type { JSX } from 'preact';
import { IconButton } from '../controls/IconButton';
import { SeverityMark } from '../controls/SeverityMark';
import { dismiss, notices } from '../state/notices';
import { OpeningProgress } from './OpeningProgress';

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

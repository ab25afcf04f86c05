import './frame.css';
import type { FunctionComponent, JSX } from 'preact';
import { ComparisonPage } from '../comparison/ComparisonPage';
import { DiscardDialog } from '../live-capture/DiscardDialog';
import { LiveBar } from '../live-capture/LiveBar';
import { Waiting } from '../live-capture/Waiting';
import { OverviewPage } from '../overview/OverviewPage';
import { hasCapture } from '../state/capture';
import { isCapturing } from '../state/live';
import { page, type Page } from '../state/page';
import { openDialog, type DialogName } from '../state/view';
import { Welcome } from '../welcome/Welcome';
import { DropTarget } from './DropTarget';
import { lazyView } from '../controls/lazy-view';
import { Notices } from './Notices';
import { PageBar } from './PageBar';
import { ShortcutsDialog } from './ShortcutsDialog';
import { TitleBar } from './TitleBar';
import { Workbench } from './Workbench';

const DIALOGS: Record<DialogName, FunctionComponent> = {
  export: lazyView(async () => (await import('../export/ExportDialog')).ExportDialog),
  live: lazyView(async () => (await import('../live-capture/LiveDialog')).LiveDialog),
  profile: lazyView(async () => (await import('../profile/ProfileDialog')).ProfileDialog),
  shortcuts: ShortcutsDialog,
};

const PAGES: Record<Page, FunctionComponent> = {
  overview: OverviewPage,
  timeline: Workbench,
  call: Workbench,
  comparison: ComparisonPage,
};

export function App(): JSX.Element {
  const OpenDialog = openDialog.value && DIALOGS[openDialog.value];
  const Start = isCapturing.value ? Waiting : Welcome;
  const View = hasCapture.value ? PAGES[page.value] : Start;
  return (
    <div class="app">
      <TitleBar />
      <LiveBar />
      {hasCapture.value && <PageBar />}
      <View />
      {OpenDialog && <OpenDialog />}
      <DiscardDialog />
      <Notices />
      <DropTarget />
    </div>
  );
}

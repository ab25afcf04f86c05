import './frame.css';
import type { FunctionComponent, JSX } from 'preact';
import { capture } from '../state/capture';
import { openDialog, type DialogName } from '../state/view';
import { Welcome } from '../welcome/Welcome';
import { DropTarget } from './DropTarget';
import { lazyView } from '../controls/lazy-view';
import { Notices } from './Notices';
import { ShortcutsDialog } from './ShortcutsDialog';
import { TitleBar } from './TitleBar';
import { Workbench } from './Workbench';

const DIALOGS: Record<DialogName, FunctionComponent> = {
  export: lazyView(async () => (await import('../export/ExportDialog')).ExportDialog),
  profile: lazyView(async () => (await import('../profile/ProfileDialog')).ProfileDialog),
  shortcuts: ShortcutsDialog,
};

export function App(): JSX.Element {
  const OpenDialog = openDialog.value && DIALOGS[openDialog.value];
  return (
    <div class="app">
      <TitleBar />
      {capture.value ? <Workbench /> : <Welcome />}
      {OpenDialog && <OpenDialog />}
      <Notices />
      <DropTarget />
    </div>
  );
}

import './styles/theme.css';
import './styles/base.css';
import './controls/controls.css';
import { effect } from '@preact/signals';
import { render } from 'preact';
import { runCommand } from './commands/handlers';
import { listenToKeys } from './commands/keyboard';
import { menus } from './commands/menus';
import type { CommandId } from './commands/table';
import { handleWindowCommands } from './commands/window-commands';
import { startEngine } from './engine/client';
import { App } from './frame/App';
import { host } from './host/host';
import { handleLiveCommands } from './live-capture/commands';
import { watchLive } from './live-capture/session';
import { captureTitle } from './state/capture';
import { openFiles, recover } from './state/opening';

startEngine(recover);
handleWindowCommands();
handleLiveCommands();
listenToKeys();
effect(() => host.setMenu(menus.value, (id) => runCommand(id as CommandId)));
effect(() => {
  document.title = captureTitle.value ? `${captureTitle.value} – dtxscope` : 'dtxscope';
});
render(<App />, document.body);
if (host.live.atStart) watchLive(host.live.atStart);
host.onOpenRequest((inputs) => void openFiles(inputs));

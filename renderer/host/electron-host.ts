import { withAbsoluteUrl } from './backend';
import type { ShellBridge } from './bridge';
import type { Desktop } from './browser-host';
import type { WriteChunk } from './types';

/** Electron puts this before the message of an error that comes from the main process. */
const REMOTE_ERROR_PREFIX = /^Error invoking remote method '[^']*': (Error: )?/;

export function electronDesktop(shell: ShellBridge): Desktop {
  let runCommand: ((commandId: string) => void) | undefined;
  shell.onCommand((commandId) => runCommand?.(commandId));

  return {
    hasNativeMenu: true,
    chooseCaptures: async () => (await shell.chooseCaptures().catch(rethrowPlainly)).map(withAbsoluteUrl),
    async acceptDropped(files) {
      const served = await shell.serveDropped([...files]).catch(rethrowPlainly);
      return served?.map(withAbsoluteUrl) ?? [...files];
    },
    onOpenRequest(open) {
      shell.onOpen((files) => open(files.map(withAbsoluteUrl)));
      void shell.ready();
    },
    save: (suggestedName, produce) => save(shell, suggestedName, produce).catch(rethrowPlainly),
    setMenu(menus, run) {
      runCommand = run;
      void shell.setMenu(menus);
    },
    openNativeMenu: () => void shell.openMenu(),
  };
}

async function save(
  shell: ShellBridge,
  suggestedName: string,
  produce: (write: WriteChunk) => Promise<void>,
): Promise<string | null> {
  const target = await shell.beginSave(suggestedName);
  if (!target) return null;
  try {
    // A view would take its whole buffer across.
    await produce((chunk) => shell.writeSave(target.id, chunk.slice()));
    await shell.finishSave(target.id);
    return target.name;
  } catch (error) {
    // The first failure is the one that the user must hear of.
    await shell.abandonSave(target.id).catch(() => undefined);
    throw error;
  }
}

function rethrowPlainly(error: Error): never {
  if (!REMOTE_ERROR_PREFIX.test(error.message)) throw error;
  throw new Error(error.message.replace(REMOTE_ERROR_PREFIX, ''));
}

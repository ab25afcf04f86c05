// electron-builder calls this when it has put the app together, and before it makes an installer of it.
import { chmodSync, copyFileSync, mkdirSync, renameSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** Set here and not in electron-builder.yml, which would look for them in the launcher that takes the binary's name. */
const FUSES = {
  // The command line is this binary run as Node.
  runAsNode: true,
  enableNodeOptionsEnvironmentVariable: false,
  enableNodeCliInspectArguments: false,
  grantFileProtocolExtraPrivileges: false,
  enableEmbeddedAsarIntegrityValidation: true,
  onlyLoadAppFromAsar: true,
  // Changing a file breaks the signature without which Apple silicon runs nothing.
  resetAdHocDarwinSignature: true,
};

function addLauncher(name, target) {
  mkdirSync(dirname(target), { recursive: true });
  copyFileSync(new URL(`../main/installer/${name}`, import.meta.url), target);
  chmodSync(target, 0o755);
}

/** @param {import('electron-builder').AfterPackContext} context */
export default async function afterPack(context) {
  const { appOutDir, electronPlatformName: system, packager } = context;
  if (system === 'win32') addLauncher('windows.cmd', join(appOutDir, 'bin', 'dtxscope.cmd'));
  if (system === 'darwin') addLauncher('macos.sh', join(packager.getResourcesDir(appOutDir), 'bin', 'dtxscope'));
  await packager.addElectronFuses(context, await packager.generateFuseConfig(FUSES));
  if (system !== 'linux') return;
  // The .deb's link, the desktop entry and the AppImage all start the file of this name.
  const entry = join(appOutDir, 'dtxscope');
  renameSync(entry, `${entry}-window`);
  addLauncher('linux.sh', entry);
}

// A browser tells its page neither where a chosen file is nor what is added to it later, so the system is asked instead.
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { hasDisplay } from './find-programs';

export const FILE_DIALOG_TITLE = 'Choose the capture that is being written';

type Command = [program: string, ...args: string[]];

const WINDOWS_SCRIPT = [
  'Add-Type -AssemblyName System.Windows.Forms',
  '[Console]::OutputEncoding = New-Object Text.UTF8Encoding',
  // Validating a name would open the file, which its writer may forbid.
  `$dialog = New-Object Windows.Forms.OpenFileDialog -Property @{ Title = '${FILE_DIALOG_TITLE}'; ValidateNames = $false }`,
  "if ($dialog.ShowDialog() -eq 'OK') { $dialog.FileName }",
].join('; ');

/** Each prints the path, and nothing if the user cancels. */
function dialogCommands(): Command[] {
  if (process.platform === 'win32') return [['powershell', '-NoProfile', '-STA', '-Command', WINDOWS_SCRIPT]];
  if (process.platform === 'darwin') {
    return [['osascript', '-e', 'activate', '-e', `POSIX path of (choose file with prompt "${FILE_DIALOG_TITLE}")`]];
  }
  return [
    ['zenity', '--file-selection', '--title', FILE_DIALOG_TITLE],
    ['kdialog', '--title', FILE_DIALOG_TITLE, '--getopenfilename'],
  ];
}

/** Null if the user cancels. */
export async function askSystemForFile(signal: AbortSignal): Promise<string | null> {
  for (const [program, ...args] of hasDisplay() ? dialogCommands() : []) {
    try {
      const { stdout } = await promisify(execFile)(program, args, { signal });
      return stdout.replace(/\r?\n$/, '') || null;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT') return null;
    }
  }
  throw new Error(
    'No file dialog can be shown here: it needs a display, and zenity or kdialog. ' +
      'Start with "dtxscope FILE" instead, and the file is in this list.',
  );
}

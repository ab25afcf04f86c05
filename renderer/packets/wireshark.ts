import { host } from '../host/host';
import { captureFiles } from '../state/opening';
import { selection } from '../state/selection';

/** Wireshark reads one file, and a browser does not tell where a dropped or chosen one is. */
export async function openInWireshark(): Promise<void> {
  const files = captureFiles.peek();
  const [file] = files;
  if (files.length !== 1) throw new Error('Wireshark opens one file. Save or export this capture as pcapng first.');
  if (!('url' in file)) {
    throw new Error(
      `The browser does not tell where ${file.name} is. Name it on the command line to open it in Wireshark.`,
    );
  }
  await host.openInWireshark(file, selection.peek().packet ?? 1);
}

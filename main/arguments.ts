import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/**
 * The captures on a command line, as absolute paths. Chromium's switches may stand anywhere among them, and an
 * Electron that is not packaged takes the app's folder first.
 */
export function capturePaths(argv: readonly string[], folder: string, packaged: boolean): string[] {
  const words = argv.slice(1);
  const separator = words.includes('--') ? words.indexOf('--') : words.length;
  const operands = [
    ...words.slice(0, separator).filter((word) => !word.startsWith('-')),
    ...words.slice(separator + 1),
  ];
  // Linux file managers pass addresses.
  return operands
    .slice(packaged ? 0 : 1)
    .map((word) => (word.startsWith('file:///') ? fileURLToPath(word) : resolve(folder, word)));
}

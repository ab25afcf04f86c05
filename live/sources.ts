// The ways to get a capture while it is being made.
import type { ByteSource } from '../capture/types';
import { followFiles } from './follow-files';
import { captureOnInterface } from './local-interface';
import { readStandardInput } from './pipe';
import { checkSpec, type LiveSourceSpec } from './spec';
import { captureOverSsh } from './ssh';

export { LiveError, type LiveProblem } from './live-error';
export { type CaptureInterface, listInterfaces } from './local-interface';
export { checkSpec, type LiveSourceSpec } from './spec';

export interface LiveSourceOptions {
  /** The user is at a terminal, where ssh may ask for a password or about a host key. */
  readonly mayPrompt?: boolean;
  /** Takes a sentence about something that does not end the capture, such as packets that were missed. */
  readonly onWarning?: (message: string) => void;
}

/**
 * Nothing starts before `chunks()` is read, which can be done once. It is one continuous capture, which ends after a
 * whole packet on abort, and throws `LiveError` if the source fails.
 */
export function openLiveSource(spec: LiveSourceSpec, signal: AbortSignal, options: LiveSourceOptions = {}): ByteSource {
  const { mayPrompt = false, onWarning = () => {} } = options;
  const checked = checkSpec(spec);
  const source = (name: string, chunks: ByteSource['chunks']): ByteSource => ({ name, size: null, chunks });
  switch (checked.kind) {
    case 'stdin':
      return source('standard input', () => readStandardInput(signal));
    case 'file':
      return source(checked.path, () => followFiles(checked.path, signal, onWarning));
    case 'interface':
      return source(`interface ${checked.interface}`, () => captureOnInterface(checked.interface, signal, onWarning));
    case 'ssh':
      return source(checked.host, () => captureOverSsh(checked, mayPrompt, signal, onWarning));
  }
}

import { CaptureError } from '../capture/errors';

export type LiveProblem =
  | 'bad-source'
  | 'missing-program'
  | 'no-capture-right'
  | 'unknown-interface'
  | 'unreachable'
  | 'unknown-host-key'
  | 'changed-host-key'
  | 'login-refused'
  | 'broken-link'
  | 'capture-ended'
  | 'unwritable-folder'
  | 'disk-full'
  | 'spool-full';

/** A live source cannot start or go on. The message says what to do, and what came before it is valid. */
export class LiveError extends CaptureError {
  constructor(
    readonly problem: LiveProblem,
    message: string,
  ) {
    super(message);
  }
}

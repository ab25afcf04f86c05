import { jsonPieces } from '../engine/report/json-pieces';
import { type Terminal, styled, terminalSafe } from '../engine/report/terminal-text';
import { describeSystemError } from '../host/system-error';

export const enum ExitCode {
  Findings = 1,
  Failure = 2,
}

/** Longer lines of prose are hard to read. */
const WIDEST = 120;
const WRITE_SIZE = 64 * 1024;

/** Follows no-color.org and force-color.org. */
export function terminalOf(stream: NodeJS.WriteStream): Terminal {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const wanted = FORCE_COLOR ? FORCE_COLOR !== '0' : stream.isTTY === true && TERM !== 'dumb';
  return { colour: wanted && !NO_COLOR, width: Math.min(WIDEST, stream.columns || WIDEST) };
}

/** Writes to standard output no faster than it is read. The caller makes text from a capture `terminalSafe`. */
export function printLines(lines: Iterable<string>): Promise<void> {
  return printPieces(lines, '\n', '');
}

export function printJson(value: unknown, indent?: number): Promise<void> {
  return printPieces(jsonPieces(value, indent), '', '\n');
}

async function printPieces(pieces: Iterable<string>, afterEach: string, afterAll: string): Promise<void> {
  let text = '';
  for (const piece of pieces) {
    text += piece + afterEach;
    if (text.length < WRITE_SIZE) continue;
    await print(text);
    text = '';
  }
  if (text || afterAll) await print(text + afterAll);
}

export function print(text: string | Uint8Array): Promise<void> {
  return new Promise((resolve) => process.stdout.write(text, (error) => (error ? endOutput(error) : resolve())));
}

export function warn(message: string): void {
  process.stderr.write(`${styled(terminalOf(process.stderr), 'warning', 'warning:')} ${terminalSafe(message)}\n`);
}

/** Says what went wrong, without a stack trace unless DTXSCOPE_DEBUG is set. */
export function fail(error: unknown): void {
  const message = error instanceof Error ? error.message : String(error);
  const lines = message.split('\n').map(terminalSafe).join('\n  ');
  process.stderr.write(`${styled(terminalOf(process.stderr), 'error', 'dtxscope:')} ${lines}\n`);
  if (process.env.DTXSCOPE_DEBUG && error instanceof Error) process.stderr.write(`${error.stack}\n`);
  process.exitCode = ExitCode.Failure;
}

/** A reader that has seen enough, such as `head`, is no error. A full disk is. */
export function endOutput(error: NodeJS.ErrnoException): never {
  if (error.code !== 'EPIPE') fail(`The output cannot be written: ${describeSystemError(error)}.`);
  process.exit();
}

/** Spares the wait for V8, which would finish its compiling and free each page. Standard output has been awaited. */
export async function exitOnceWritten(): Promise<never> {
  await new Promise((resolve) => process.stderr.write('', resolve));
  process.exit();
}

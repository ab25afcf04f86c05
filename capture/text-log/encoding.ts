// From the bytes of a saved log to its lines.

/** libosmocore cuts its own lines here. */
const LONGEST_LINE = 4096;
/** A terminal's colour codes, also as rsyslog, less and "cat -v" spell them. */
// eslint-disable-next-line no-control-regex
const COLOUR_CODE = /(?:\x1b|#033|\^\[|ESC)\[[0-9;]{0,20}[A-Za-z]/g;

/** PowerShell and Notepad write UTF-16. Without a byte order mark, it shows by the zero in each ASCII character. */
export function encodingOf([first, second, third, fourth]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (second === 0 && fourth === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && third === 0)) return 'utf-16be';
  return 'utf-8';
}

export function plainText(text: string): string {
  return text.replace(COLOUR_CODE, '').replaceAll('\0', '');
}

/** The lines that each chunk completes, as plain text. Empty lines are kept, so that all can be counted. */
export async function* linesOf(chunks: AsyncIterable<Uint8Array>, encoding: string): AsyncGenerator<string[]> {
  const decoder = new TextDecoder(encoding);
  const tidy = (line: string): string => plainText(line.slice(0, LONGEST_LINE)).trim();
  let unfinished = '';
  for await (const chunk of chunks) {
    const lines = (unfinished + decoder.decode(chunk, { stream: true })).split(/\n|\r(?=[^\r\n])/);
    unfinished = (lines.pop() ?? '').slice(0, LONGEST_LINE);
    yield lines.map(tidy);
  }
  yield [tidy(unfinished)];
}

// cmd.exe and PowerShell hand `*.pcap` to a program as it is typed.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

const WILDCARD = /[*?]/;
/** The `?` of Windows' long form, `\\?\C:\…`, is no wildcard. */
const LONG_FORM = /^\\\\\?\\/;

function hasWildcard(path: string): boolean {
  return WILDCARD.test(path.replace(LONG_FORM, ''));
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    // It is a file, or closed to this user. A shell passes over such a folder too.
    return [];
  }
}

/** As on Windows, letter case does not count. */
function expressionOf(pattern: string): RegExp {
  const literal = pattern.replace(/[\\^$.+()[\]{}|]/g, '\\$&');
  return new RegExp(`^${literal.replace(/\*+/g, '.*').replaceAll('?', '.')}$`, 'isu');
}

function pathsFitting(pattern: string): string[] {
  if (!hasWildcard(pattern) || dirname(pattern) === pattern) return [pattern];
  const expression = expressionOf(basename(pattern));
  return pathsFitting(dirname(pattern)).flatMap((folder) =>
    namesIn(folder)
      .filter((name) => expression.test(name))
      .sort()
      .map((name) => join(folder, name)),
  );
}

/** The files that a word of the command line stands for. If none fits, the word stays, and is reported as missing. */
export function filesNamedBy(word: string, platform = process.platform): string[] {
  if (platform !== 'win32' || !hasWildcard(word) || existsSync(word)) return [word];
  const files = pathsFitting(word).filter((path) => statSync(path, { throwIfNoEntry: false })?.isFile());
  return files.length > 0 ? files : [word];
}

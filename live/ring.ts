import { readdirSync, type Stats, statSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';

/** The conversions of strftime that give digits alone. */
const NUMERIC_TIME = /%[CdGgHIjMmSsUuVWwYy]/g;
const OTHER_TIME = /%[a-zA-Z]/g;

/** The files that tcpdump or dumpcap writes for one `-w` name, in the order in which they were written. */
export class Ring {
  private readonly folder: string;
  private readonly names: RegExp;
  /** Each file as it was when it had been read. One that differs has been written anew. */
  private done = new Map<string, string>();

  constructor(path: string) {
    this.folder = dirname(path);
    this.names = namesFor(basename(path));
  }

  /** The oldest file that is not read yet. `current` is the one that is being read. */
  next(current?: { path: string; stats: Stats }): string | undefined {
    const files = readdirSync(this.folder)
      .filter((name) => this.names.test(name))
      .flatMap((name) => {
        const path = join(this.folder, name);
        const stats = statSync(path, { throwIfNoEntry: false });
        return stats?.isFile() ? { path, stats } : [];
      });
    const isDone = ({ path, stats }: (typeof files)[number]): boolean => this.done.get(path) === stateOf(stats);
    this.done = new Map(files.filter(isDone).map(({ path, stats }) => [path, stateOf(stats)]));
    const unread = files.filter(
      (file) => !isDone(file) && !(file.path === current?.path && file.stats.ino === current.stats.ino),
    );
    unread.sort((a, b) => a.stats.mtimeMs - b.stats.mtimeMs || a.path.localeCompare(b.path, 'en', { numeric: true }));
    return unread.at(0)?.path;
  }

  markAsRead(path: string, stats: Stats): void {
    this.done.set(path, stateOf(stats));
  }
}

function stateOf({ ino, size, mtimeMs }: Stats): string {
  return `${ino} ${size} ${mtimeMs}`;
}

/** `tcpdump -G` fills in the time, `-C` adds a number, and `dumpcap -b` puts number and time before the extension. */
function namesFor(name: string): RegExp {
  const timed = escaped(name).replace(NUMERIC_TIME, '\\d+').replace(OTHER_TIME, '[\\w :+-]+');
  // call12 is no later part of call1.
  const number = /\d$/.test(name) ? '' : '\\d*';
  const extension = extname(name);
  const ofDumpcap = `${escaped(basename(name, extension))}_(\\d{5}_\\d{14}|\\d{14}_\\d{5})${escaped(extension)}`;
  return new RegExp(`^(${escaped(name)}|${timed}${number}|${ofDumpcap})$`);
}

function escaped(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

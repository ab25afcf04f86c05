import { randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import { chmod, type FileHandle, open, realpath, rename, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';

const PERMISSION_BITS = 0o777;

/** Saves all or nothing: the file grows under a hidden name beside its target, and replaces it only once it is whole. */
export class PartialFile {
  private constructor(
    private readonly target: string,
    private readonly hiddenPath: string,
    private readonly file: FileHandle,
  ) {}

  /** If `path` is a link, the target is the file that it leads to. */
  static async create(path: string): Promise<PartialFile> {
    const target = await realpath(path).catch(() => path);
    const hiddenPath = join(dirname(target), `.dtxscope-${randomUUID()}.part`);
    return new PartialFile(target, hiddenPath, await open(hiddenPath, 'wx'));
  }

  write(chunk: Uint8Array): Promise<void> {
    return this.file.appendFile(chunk);
  }

  async finish(): Promise<void> {
    await this.file.sync();
    await this.file.close();
    const replaced = await stat(this.target).catch(() => null);
    // A memory stick or a network drive may have no permissions to set.
    if (replaced) await chmod(this.hiddenPath, replaced.mode & PERMISSION_BITS).catch(() => {});
    await rename(this.hiddenPath, this.target);
  }

  /** Synchronous, because the program may be about to end. Does nothing after `finish`. */
  abandon(): void {
    this.file.close().catch(() => {});
    rmSync(this.hiddenPath, { force: true });
  }
}

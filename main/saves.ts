import { randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import { open, rename, rm, type FileHandle } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { describeSystemError } from '../cli/system-error';

interface Save {
  path: string;
  partial: string;
  file: FileHandle;
}

/** Files being saved. Each grows under a hidden name beside its target, and takes its name only once it is whole. */
export class Saves {
  private readonly saves = new Map<number, Save>();
  private lastId = 0;

  constructor(private readonly isOpenCapture: (path: string) => boolean) {}

  async begin(path: string): Promise<number> {
    if (this.isOpenCapture(path)) {
      throw new Error(`${basename(path)} is a capture that was opened here. Save under another name.`);
    }
    const partial = join(dirname(path), `.dtxscope-${randomUUID()}.part`);
    const file = await open(partial, 'wx').catch((error: unknown) => {
      throw new Error(`Cannot write in ${dirname(path)}: ${describeSystemError(error)}. Choose another folder.`);
    });
    this.lastId += 1;
    this.saves.set(this.lastId, { path, partial, file });
    return this.lastId;
  }

  async write(id: number, chunk: Uint8Array): Promise<void> {
    await this.get(id).file.appendFile(chunk);
  }

  async finish(id: number): Promise<void> {
    const { path, partial, file } = this.get(id);
    await file.sync();
    await file.close();
    await rename(partial, path);
    this.saves.delete(id);
  }

  async abandon(id: number): Promise<void> {
    const { partial, file } = this.get(id);
    this.saves.delete(id);
    await file.close();
    await rm(partial, { force: true });
  }

  /** Synchronous, because the app is about to quit. */
  abandonAll(): void {
    for (const { partial, file } of this.saves.values()) {
      void file.close();
      rmSync(partial, { force: true });
    }
    this.saves.clear();
  }

  private get(id: number): Save {
    const save = this.saves.get(id);
    if (!save) throw new Error('That file is no longer being saved.');
    return save;
  }
}

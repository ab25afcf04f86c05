import { basename, dirname } from 'node:path';
import { PartialFile } from '../host/partial-file';
import { describeSystemError } from '../host/system-error';

/** The files that the page is saving, which it knows by number. */
export class Saves {
  private readonly files = new Map<number, PartialFile>();
  private lastId = 0;

  constructor(private readonly isOpenCapture: (path: string) => boolean) {}

  async begin(path: string): Promise<number> {
    if (this.isOpenCapture(path)) {
      throw new Error(`${basename(path)} is a capture that was opened here. Save under another name.`);
    }
    const file = await PartialFile.create(path).catch((error: unknown) => {
      throw new Error(`Cannot write in ${dirname(path)}: ${describeSystemError(error)}. Choose another folder.`);
    });
    this.lastId += 1;
    this.files.set(this.lastId, file);
    return this.lastId;
  }

  async write(id: number, chunk: Uint8Array): Promise<void> {
    await this.get(id).write(chunk);
  }

  async finish(id: number): Promise<void> {
    await this.get(id).finish();
    this.files.delete(id);
  }

  async abandon(id: number): Promise<void> {
    this.get(id).abandon();
    this.files.delete(id);
  }

  abandonAll(): void {
    for (const file of this.files.values()) file.abandon();
    this.files.clear();
  }

  private get(id: number): PartialFile {
    const file = this.files.get(id);
    if (!file) throw new Error('That file is no longer being saved.');
    return file;
  }
}

import { basename, dirname } from 'node:path';
import { PartialFile } from '../host/partial-file';
import { describeSystemError } from '../host/system-error';

/** Windows gives these when another program, such as a spreadsheet, has the file open. */
const IN_USE = ['EBUSY', 'EPERM'];

interface Save {
  readonly file: PartialFile;
  readonly name: string;
}

/** The files that the page is saving, which it knows by number. */
export class Saves {
  private readonly files = new Map<number, Save>();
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
    this.files.set(this.lastId, { file, name: basename(path) });
    return this.lastId;
  }

  async write(id: number, chunk: Uint8Array): Promise<void> {
    await this.attempt(id, (file) => file.write(chunk));
  }

  async finish(id: number): Promise<void> {
    await this.attempt(id, (file) => file.finish());
    this.files.delete(id);
  }

  async abandon(id: number): Promise<void> {
    this.files.get(id)?.file.abandon();
    this.files.delete(id);
  }

  abandonAll(): void {
    for (const { file } of this.files.values()) file.abandon();
    this.files.clear();
  }

  private async attempt(id: number, step: (file: PartialFile) => Promise<void>): Promise<void> {
    const save = this.files.get(id);
    if (!save) throw new Error('That file is no longer being saved.');
    await step(save.file).catch((error: NodeJS.ErrnoException) => {
      const advice = IN_USE.includes(error.code ?? '') ? 'Close it in other programs.' : 'Choose another place.';
      throw new Error(`${save.name} cannot be written: ${describeSystemError(error)}. Nothing was saved. ${advice}`);
    });
  }
}

import { KIB } from '../limits';

/** An input's content: the file itself, or what was kept of it. */
export interface RandomAccess {
  read(offset: number, length: number): Promise<Uint8Array>;
}

const PAGE_SIZE = 128 * KIB;
/** Pages overlap, so that a packet of the usual size lies within the page where it starts. */
const OVERLAP = 4 * KIB;
const CACHED_PAGES = 128;

/** A read of a browser's `File` takes a millisecond however short it is, so neighbouring packets share one. */
export class PageCache {
  /** Least recently used first. */
  private readonly pages = new Map<string, Promise<Uint8Array>>();

  constructor(private readonly files: readonly RandomAccess[]) {}

  async read(file: number, offset: number, length: number): Promise<Uint8Array> {
    const start = offset % PAGE_SIZE;
    if (start + length > PAGE_SIZE + OVERLAP) return this.files[file].read(offset, length);
    return (await this.page(file, offset - start)).subarray(start, start + length);
  }

  private page(file: number, offset: number): Promise<Uint8Array> {
    const key = `${file}:${offset}`;
    let page = this.pages.get(key);
    if (!page) {
      page = this.files[file].read(offset, PAGE_SIZE + OVERLAP);
      page.catch(() => this.pages.delete(key));
    }
    this.pages.delete(key);
    this.pages.set(key, page);
    if (this.pages.size > CACHED_PAGES) {
      const [oldest] = this.pages.keys();
      this.pages.delete(oldest);
    }
    return page;
  }
}

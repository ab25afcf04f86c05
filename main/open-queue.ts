/** Files chosen together in a file manager come one by one: as events on macOS, as new instances on Windows. */
const GATHER_MS = 300;

/** Holds the paths that the system hands over until the page listens, and joins those that come together. */
export class OpenQueue {
  private readonly paths = new Set<string>();
  private open: ((paths: string[]) => void) | undefined;
  private timer: NodeJS.Timeout | undefined;

  add(paths: readonly string[]): void {
    for (const path of paths) this.paths.add(path);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.flush(), GATHER_MS);
  }

  deliverTo(open: (paths: string[]) => void): void {
    this.open = open;
    this.flush();
  }

  private flush(): void {
    if (!this.open || this.paths.size === 0) return;
    const paths = [...this.paths];
    this.paths.clear();
    this.open(paths);
  }
}

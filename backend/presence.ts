import { EventEmitter } from 'node:events';
import type { ServerResponse } from 'node:http';

/** Long enough for a reload on a busy machine. */
const GRACE_MS = 10_000;

/** Each page holds a connection open. Emits `gone` once the last one has been closed for a while. */
export class Presence extends EventEmitter {
  /** Whether any page has come at all. */
  seen = false;
  private pages = 0;
  private timer: NodeJS.Timeout | undefined;

  hold(connection: ServerResponse): void {
    this.seen = true;
    this.pages += 1;
    clearTimeout(this.timer);
    connection.writeHead(200, { 'content-type': 'text/event-stream', 'cache-control': 'no-store' }).flushHeaders();
    connection.on('close', () => {
      this.pages -= 1;
      if (this.pages === 0) this.timer = setTimeout(() => this.emit('gone'), GRACE_MS).unref();
    });
  }
}

import { fstatSync } from 'node:fs';
import { type OnReadOpts, Socket, type SocketConstructorOpts } from 'node:net';
import { Readable } from 'node:stream';

/** What a pipe holds on Linux. */
const CHUNK_BYTES = 64 * 1024;
const WAITING_CHUNKS = 4;
/** Those that wait, the one in use, the one that is being filled, and two to spare. */
const POOL_CHUNKS = WAITING_CHUNKS + 4;

/** A chunk is valid only until the next is taken. */
export function openStandardInput(): Readable {
  const stats = fstatSync(0);
  return stats.isFIFO() || stats.isSocket() ? pooledPipe(0) : process.stdin;
}

/** Reads a pipe or a socket into a few buffers in turn. Node's own stream allocates each chunk, which takes three times as long. */
function pooledPipe(descriptor: number): Readable {
  const pool = Array.from({ length: POOL_CHUNKS }, () => new Uint8Array(CHUNK_BYTES));
  let turn = 0;
  const stream = new Readable({
    objectMode: true,
    highWaterMark: WAITING_CHUNKS,
    read: () => void socket.resume(),
    destroy(error, done): void {
      socket.destroy();
      done(error);
    },
  });
  const options: SocketConstructorOpts & { onread: OnReadOpts } = {
    fd: descriptor,
    readable: true,
    writable: false,
    onread: {
      buffer: () => pool[turn++ % POOL_CHUNKS],
      callback: (count, buffer) => stream.push(buffer.subarray(0, count)),
    },
  };
  const socket: Socket = new Socket(options);
  socket.on('end', () => stream.push(null)).on('error', (error) => stream.destroy(error));
  return stream;
}

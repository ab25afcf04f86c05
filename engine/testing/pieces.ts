import { memorySource } from '../../capture/memory-source';
import { DEFAULT_OPTIONS } from '../../correlator/options';
import { LiveCapture } from '../live-capture';
import { analyzeForReport } from '../open-capture';
import { reportOf } from '../report/report';
import type { Report, WatchEvent } from '../report/schema';

/** The open calls are judged this many times on the way, which must do them no harm. */
const POLLS = 8;

/** Single bytes through the header and the first packets, then every size up to a few packets, and now and then more. */
export function mixedSizes(piece: number): number {
  if (piece < 4096) return 1;
  return piece % 1000 === 0 ? 65_536 : 1 + (piece % 601);
}

export async function watchInPieces(
  bytes: Uint8Array,
  sizeOf: (piece: number) => number,
): Promise<{ report: Report; events: WatchEvent[] }> {
  const events: WatchEvent[] = [];
  const live = new LiveCapture(DEFAULT_OPTIONS, { onEvent: (event) => events.push(event) });
  async function* chunks(): AsyncGenerator<Uint8Array> {
    for (let offset = 0, piece = 0, polls = 1; offset < bytes.length; piece++) {
      const chunk = new Uint8Array(bytes.subarray(offset, (offset += sizeOf(piece))));
      yield chunk;
      // A source may overwrite its chunk.
      chunk.fill(0xee);
      if (offset < (polls * bytes.length) / POLLS) continue;
      polls++;
      live.poll();
    }
  }
  const { capture } = await live.read({ name: 'capture', size: null, chunks });
  return { report: reportOf(capture), events };
}

/** The report of `analyze`, but for the file's size, which a stream has not. */
export async function reportOfFile(bytes: Uint8Array): Promise<Report> {
  return reportOf(await analyzeForReport([{ ...memorySource('capture', bytes), size: null }], DEFAULT_OPTIONS));
}

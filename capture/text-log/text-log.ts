// A text log is read as a capture of the GSMTAP log messages that its lines would have been.
import type { ByteWindow } from '../byte-window';
import { KIB, MIB } from '../limits';
import { LinkType } from '../link-types';
import { addSeconds, secondsBetween, type Timestamp } from '../timestamp';
import { PcapWriter } from '../write-pcap';
import { encodingOf, linesOf, plainText } from './encoding';
import { looksLikeLog } from './line-shapes';
import { LogClock } from './log-clock';
import { encodeLogMessage } from './log-message';
import { type LogLine, splitLine } from './prefixes';
import { type Dating, UNKNOWN_YEAR } from './stamps';

/** A journal may start with much from other programs. */
const HEAD_BYTES = MIB;
const CHUNK_BYTES = 256 * KIB;
/** Over a second of a busy BTS's log, which the clock needs to find its start. */
const CALIBRATION_LINES = 20_000;
const YEAR_1970: Timestamp = { seconds: 0, nanoseconds: 0 };
/** A capture in a format that we do not read may hold log lines too, between bytes that no text has. */
// eslint-disable-next-line no-control-regex
const BINARY = /[\x01-\x06\x0e-\x1a]/g;
/** A telnet session has a few of them. */
const MOST_BINARY_SHARE = 0.002;

export class TextLog {
  /** Known once the first packet has been read. */
  private dating: Dating = 'none';

  private constructor(
    private readonly name: string,
    private readonly window: ByteWindow,
    private readonly encoding: string,
  ) {}

  /** Null if it is no log. Consumes nothing. A live source may send no more, so it is judged by what has come. */
  static async open(name: string, window: ByteWindow, mayWait: boolean): Promise<TextLog | null> {
    if (mayWait) await window.require(HEAD_BYTES);
    const head = window.bytes.subarray(window.position, Math.min(window.end, window.position + HEAD_BYTES));
    const encoding = encodingOf(head);
    const text = new TextDecoder(encoding).decode(head);
    const isText = (text.match(BINARY)?.length ?? 0) <= text.length * MOST_BINARY_SHARE;
    if (!isText || !looksLikeLog(plainText(text))) return null;
    return new TextLog(name.split(/[/\\]/).at(-1) ?? name, window, encoding);
  }

  async *asPcap(): AsyncGenerator<Uint8Array> {
    const writer = new PcapWriter(LinkType.Gsmtap);
    let clock: LogClock | undefined;
    for await (const lines of this.batches()) {
      clock ??= new LogClock(lines);
      this.dating = clock.dating;
      for (const line of lines) {
        const timestamp = addSeconds(YEAR_1970, Math.max(0, clock.timeOf(line)));
        writer.add({ timestamp, data: encodeLogMessage(line.message, timestamp) });
      }
      yield writer.take();
    }
  }

  get isDated(): boolean {
    return this.dating === 'whole';
  }

  /** Seconds to add, so that it takes from a capture what its own stamps lack: the year, or the start. */
  offsetBeside(ownStart: Timestamp, captureStart: Timestamp): number {
    if (this.dating !== 'yearless') return this.isDated ? 0 : secondsBetween(ownStart, captureStart);
    const date = new Date(ownStart.seconds * 1000);
    const dayIn = (year: number): number => Date.UTC(year, date.getUTCMonth(), date.getUTCDate()) / 1000;
    return dayIn(new Date(captureStart.seconds * 1000).getUTCFullYear()) - dayIn(UNKNOWN_YEAR);
  }

  private async *batches(): AsyncGenerator<LogLine[]> {
    let batch: LogLine[] = [];
    let lineNumber = 0;
    for await (const lines of linesOf(this.window.rest(CHUNK_BYTES), this.encoding)) {
      for (const line of lines) {
        lineNumber++;
        if (line !== '') batch.push(splitLine(line, this.name, lineNumber));
      }
      if (batch.length < CALIBRATION_LINES) continue;
      yield batch;
      batch = [];
    }
    yield batch;
  }
}

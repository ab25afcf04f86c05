import { LogAt } from '../../../capture/text-log/log-message';
import { terminatedTextOf, textOf } from '../../bytes';
import type { Carrier, Flow } from '../../events';
import type { CaptureState } from '../../reading/capture-state';
import { HYPERFRAME } from '../../um/multiframe';
import { readBtsLine } from './bts-lines';
import type { LoggedLchan, Reading } from './reading';
import { readTraceLine } from './trace-lines';

/** superfemto.sh names its lists "NAME.DL.MO" and the like. */
const DIRECTION_IN_NAME = /(?:^|[^a-z])(?:(UL|uplink)|DL|downlink)(?:$|[^a-z])/i;
/** The copy from a second interface follows within a few packets. */
const RECENT_MESSAGES = 64;
const NO_LCHAN: LoggedLchan = { trx: 0, timeslot: 0, subchannel: 0 };

export function readLine(text: string): Reading | null {
  const line = text.trim();
  return readBtsLine(line) ?? readTraceLine(line);
}

function traceOf({ dialect }: Reading, handle: string | undefined, listName: string): Carrier['trace'] {
  if (dialect === 'list') return { label: 'FN list', place: listName };
  return { label: 'DSP trace', place: handle === undefined ? '' : `handle ${handle}` };
}

/** Unlike other readers it makes strings, as a log is text. */
export class LogReader {
  /** The capture has a log message, of any program. */
  isUsed = false;
  private readonly recent = new Set<string>();
  private readonly carriers = new Map<string, Carrier | null>();
  /** The latest line of each direction that named its channel, for those that do not. */
  private readonly named = new Map<Reading['uplink'], { readonly origin: string; readonly reading: Reading }>();

  constructor(private readonly state: CaptureState) {}

  read(bytes: Uint8Array, start: number, end: number, flow: Flow): void {
    if (end - start < LogAt.Text) return;
    this.isUsed = true;
    const { now, sink, warnings } = this.state;
    const field = (from: LogAt, to: number): string => terminatedTextOf(bytes, start + from, start + to);
    const host = flow.source.address;
    const reading = readLine(field(LogAt.Text, end - start));
    if (reading === null || reading.statement.type === 'ready-to-send') {
      if (host === '' || /bts/i.test(field(LogAt.Program, LogAt.Process))) warnings.btsLog(false);
    } else warnings.btsLog(true);
    if (reading === null || (reading.frameNumber ?? 0) >= HYPERFRAME) return;
    if (host !== '' && this.isCopy(textOf(bytes, start, end))) return;

    // Text logs have no address, so each file stands for a BTS.
    const origin = host || `file ${now.file}`;
    const listName = reading.dialect === 'list' ? field(LogAt.SourceFile, LogAt.SourceLine) : '';
    const { lchan = NO_LCHAN, handle } = this.channelOf(reading, origin) ?? {};
    const isTrace = reading.dialect === 'trace' || reading.dialect === 'list';
    if (!isTrace && lchan === NO_LCHAN) return;
    const carrier = isTrace
      ? this.carrierOf(`${origin} ${handle ?? listName}`, host, null, traceOf(reading, handle, listName))
      : this.carrierOf(`${origin} TRX ${lchan.trx}`, host, lchan.trx);
    if (carrier === null) return;

    const direction = DIRECTION_IN_NAME.exec(listName);
    sink.log?.({
      ...now,
      dialect: reading.dialect,
      carrier,
      timeslot: lchan.timeslot,
      subchannel: lchan.subchannel,
      rate: reading.rate ?? null,
      uplink: direction ? direction[1] !== undefined : (reading.uplink ?? null),
      frameNumber: reading.frameNumber ?? null,
      periodsLate: reading.periodsLate ?? 0,
      bitErrorRate: reading.bitErrorRate ?? null,
      statement: reading.statement,
    });
  }

  /** A message has its own time in microseconds, so only a capture on several interfaces has one twice. */
  private isCopy(message: string): boolean {
    if (this.recent.has(message)) return true;
    const [oldest] = this.recent.add(message);
    if (this.recent.size > RECENT_MESSAGES) this.recent.delete(oldest);
    return false;
  }

  /** The reading that names a line's channel. An old BTS's notice follows the primitive with its frame number. */
  private channelOf(reading: Reading, origin: string): Reading | null {
    if (reading.lchan || reading.handle) this.named.set(reading.uplink, { origin, reading });
    const named = this.named.get(reading.uplink);
    if (named?.origin !== origin || named.reading.dialect !== reading.dialect) return null;
    return reading.dialect === 'trace' || named.reading.frameNumber === reading.frameNumber ? named.reading : null;
  }

  private carrierOf(key: string, host: string, trx: number | null, trace?: Carrier['trace']): Carrier | null {
    let carrier = this.carriers.get(key);
    if (carrier === undefined) {
      const added = this.state.carriers.add('log', host, trx, null);
      carrier = added && { ...added, trace };
      if (carrier) this.carriers.set(key, carrier);
    }
    return carrier;
  }
}

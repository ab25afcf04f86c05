import { stamp } from '../../carriers';
import type { Flow } from '../../events';
import type { Cursor } from '../../network/cursor';
import { Protocol } from '../../protocol';
import type { CaptureState } from '../../reading/capture-state';
import { DatagramOutcome, type DatagramReader, type ProtocolDefinition } from '../../reading/definition';
import { hasRtpVersion } from '../rtp/header';
import { hasOsmuxFrames, OsmuxAt, OsmuxHeader } from './batch';

const OSMUX_PORT = 1984;

export class OsmuxReader implements DatagramReader {
  readonly batch = new OsmuxHeader();
  /** Grows as signalling announces more. */
  readonly ports: Set<number>;

  constructor(private readonly state: CaptureState) {
    this.ports = new Set([OSMUX_PORT, ...state.ports.osmux]);
  }

  recognise(cursor: Cursor): boolean {
    const { bytes, offset, end, missing } = cursor;
    if (!cursor.usesAnyPort(this.ports) || offset + OsmuxAt.Frames > end) return false;
    // A batch with its marker set has the version bits of RTP.
    const mayBeRtp = hasRtpVersion(bytes[offset]) && missing === 0;
    return mayBeRtp ? this.batch.fills(cursor) : this.batch.parse(bytes, offset, end + missing);
  }

  read({ bytes, offset, end }: Cursor, flow: Flow): DatagramOutcome {
    const { batch, state } = this;
    stamp(batch, state.now);
    batch.flow = flow;
    for (let at = offset; batch.parse(bytes, at, end); at = batch.end) {
      if (batch.isAmr) state.sink.osmux(batch);
    }
    return DatagramOutcome.Read;
  }
}

export const OSMUX: ProtocolDefinition = {
  label: 'Osmux',
  id: Protocol.Osmux,
  udp: { startsWith: hasOsmuxFrames, open: (state) => state.readerOf(OsmuxReader) },
};

import { NARROWBAND } from '../../amr/modes';
import { describeAmrFrame, frameText, frameTypeNames, requestNames } from '../amr/tree';
import { bits, flag, type Layout, protocol, uint } from '../../tree/field';
import type { ProtocolTree, Visit } from '../../tree/visit';
import type { TreeWriter } from '../../tree/writer';
import { OsmuxAt, type OsmuxHeader, OsmuxMask } from './batch';
import { OSMUX, OsmuxReader } from './protocol';

export const OSMUX_FIELDS = {
  osmux: protocol('osmux', 'Osmux', 'A batch of AMR frames of one circuit.'),
  marker: flag('osmux.rtp_m', 'Marker', OsmuxMask.Marker),
  type: bits('osmux.ft', 'Type', OsmuxMask.Type, { valueNames: ['signalling', 'AMR', 'dummy'] }),
  count: bits('osmux.ctr', 'Frames less one', OsmuxMask.Count),
  follows: flag('osmux.amr_f', 'F', OsmuxMask.Follows),
  good: flag('osmux.amr_q', 'Q', OsmuxMask.Good, { valueNames: ['damaged', 'good'] }),
  sequence: uint('osmux.seq', 'Sequence number', 1, { help: 'Counts the batches of a circuit.' }),
  circuit: uint('osmux.circuit_id', 'Circuit', 1),
  frameType: bits('osmux.amr_ft', 'Frame type', OsmuxMask.FrameType, { valueNames: frameTypeNames(NARROWBAND) }),
  request: bits('osmux.amr_cmr', 'CMR', OsmuxMask.Cmr, { valueNames: requestNames(NARROWBAND) }),
};

const F = OSMUX_FIELDS;

const LAYOUT: Layout = [
  ...[F.marker, F.type, F.count, F.follows, F.good].map((field) => [field, OsmuxAt.Flags] as const),
  [F.sequence, OsmuxAt.Sequence],
  [F.circuit, OsmuxAt.Circuit],
  [F.frameType, OsmuxAt.Amr],
  [F.request, OsmuxAt.Amr],
];

function describeBatch(tree: TreeWriter, batch: OsmuxHeader): void {
  const { circuit, sequence, frameType, frameCount, frameBytes, good, start } = batch;
  const content = (): string => (batch.isAmr ? frameText(NARROWBAND, frameType, good, tree.bytes, 8 * start) : 'dummy');
  const info = (): string => `circuit ${circuit}, seq ${sequence}, ${frameCount} × ${content()}`;
  tree.caption(info);
  tree.columns('Osmux', info);
  for (let frame = 0; batch.isAmr && frame < frameCount; frame++) {
    describeAmrFrame(tree, NARROWBAND, frameType, good, 8 * (start + frame * frameBytes));
  }
}

function describeOsmux({ tree, context }: Visit, start: number, end: number): void {
  const { batch } = context.state.readerOf(OsmuxReader);
  for (let at = start; at < end; at = batch.end) {
    const isWhole = batch.parse(tree.bytes, at, end);
    tree.open(F.osmux, at, isWhole ? batch.end : end);
    tree.layout(LAYOUT, at);
    if (isWhole) describeBatch(tree, batch);
    else {
      tree.columns('Osmux', () => 'no whole batch');
      tree.endsEarly('The rest is no whole batch of AMR or dummy frames');
    }
    tree.close();
    if (!isWhole) return;
  }
}

export const TREES: readonly ProtocolTree[] = [{ protocol: OSMUX, fields: F, describe: describeOsmux }];

import type { Reassembled } from '../../reassemblies';
import { bits, flag, protocol, uint } from '../../tree/field';
import type { ProtocolTree } from '../../tree/visit';
import type { TreeWriter } from '../../tree/writer';
import { describeLayer3 } from '../layer3/tree';
import { LAPDM, LapdmAt, LapdmMask, UNNUMBERED_INFORMATION } from './protocol';

export const LAPDM_FIELDS = {
  lapdm: protocol('lapdm', 'LAPDm', 'Layer 2 of the radio interface.'),
  sapi: bits('lapdm.sapi', 'SAPI', LapdmMask.Sapi, { valueNames: { 0: 'signalling', 3: 'SMS' } }),
  command: bits('lapdm.cr', 'C/R', 0x02),
  control: uint('lapdm.control_field', 'Control', 1, { hex: true }),
  received: bits('lapdm.control.n_r', 'N(R)', 0xe0),
  sent: bits('lapdm.control.n_s', 'N(S)', LapdmMask.SendSequence),
  length: bits('lapdm.length', 'Length', LapdmMask.Length),
  more: flag('lapdm.m', 'More segments', LapdmMask.More),
};

const F = LAPDM_FIELDS;
const UNNUMBERED = 0x03;
const SUPERVISORY_NAMES = ['RR', 'RNR', 'REJ', 'S frame'];
const UNNUMBERED_NAMES: Record<number, string> = { 0x03: 'UI', 0x0f: 'DM', 0x2f: 'SABM', 0x43: 'DISC', 0x63: 'UA' };

function frameName(control: number): string {
  if ((control & LapdmMask.NotInformation) === 0) return 'I frame';
  if ((control & UNNUMBERED) !== UNNUMBERED) return SUPERVISORY_NAMES[(control >> 2) & 3];
  return UNNUMBERED_NAMES[control & ~LapdmMask.Poll] ?? 'U frame';
}

/** Returns the frame in words. `reassembled` is the message that it completes, if that had several segments. */
export function describeLapdm(
  tree: TreeWriter,
  start: number,
  end: number,
  isDownlinkSacch: boolean,
  reassembled?: Reassembled,
): string {
  const body = start + LapdmAt.Information;
  tree.open(F.lapdm, start, end);
  tree.read(F.sapi, start + LapdmAt.Address);
  tree.read(F.command, start + LapdmAt.Address);
  const control = tree.read(F.control, start + LapdmAt.Control);
  if ((control & UNNUMBERED) !== UNNUMBERED) tree.read(F.received, start + LapdmAt.Control);
  if ((control & LapdmMask.NotInformation) === 0) tree.read(F.sent, start + LapdmAt.Control);
  // Format B4 has the message's pseudo length in place of a length of its own.
  const isUnnumberedInformation = (control & ~LapdmMask.Poll) === UNNUMBERED_INFORMATION;
  const isB4 = isDownlinkSacch && isUnnumberedInformation;
  const length = isB4 ? end - body : tree.read(F.length, start + LapdmAt.Length);
  const hasMore = !isB4 && tree.read(F.more, start + LapdmAt.Length);
  const name = isUnnumberedInformation && length === 0 ? 'fill frame' : frameName(control);
  tree.caption(() => name);
  if (body + length > end) tree.endsEarly('The length exceeds the block');
  else if (hasMore) tree.range('Segment', body, body + length);
  tree.close();

  if (hasMore || body + length > end) return hasMore ? `${name}, segment` : name;
  if (!reassembled) return describeLayer3(tree, body, body + length, isB4) || name;
  const leave = tree.enter('Reassembled LAPDm', reassembled);
  const message = describeLayer3(tree, 0, reassembled.bytes.length, false);
  leave();
  return message;
}

export const TREES: readonly ProtocolTree[] = [{ protocol: LAPDM, fields: F }];

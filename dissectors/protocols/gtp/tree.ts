import { hex } from '../../number-text';
import { nameOf } from '../../tree/display';
import { flag, protocol, uint } from '../../tree/field';
import type { HeaderDescriber, ProtocolTree } from '../../tree/visit';
import { GTP, GtpAt, GtpMask } from './protocol';

export const GTP_FIELDS = {
  gtp: protocol('gtp', 'GTP-U'),
  flags: uint('gtp.flags', 'Flags', 1, { hex: true }),
  hasExtension: flag('gtp.flags.e', 'Extension header follows', GtpMask.HasExtension),
  hasSequence: flag('gtp.flags.s', 'Has a sequence number', GtpMask.HasSequence),
  message: uint('gtp.message', 'Message type', 1, {
    hex: true,
    valueNames: { 1: 'Echo request', 2: 'Echo response', 26: 'Error indication', 254: 'End marker', 255: 'User data' },
  }),
  length: uint('gtp.length', 'Length', 2, { unit: 'bytes' }),
  tunnel: uint('gtp.teid', 'Tunnel endpoint', 4, { hex: true }),
  sequence: uint('gtp.seq_number', 'Sequence number', 2),
};

const F = GTP_FIELDS;

const describeGtp: HeaderDescriber = (tree, start, end) => {
  tree.read(F.flags, start + GtpAt.Flags);
  tree.read(F.hasExtension, start + GtpAt.Flags);
  const hasSequence = tree.read(F.hasSequence, start + GtpAt.Flags);
  const message = tree.read(F.message, start + GtpAt.Message);
  tree.read(F.length, start + GtpAt.Length);
  const tunnel = tree.read(F.tunnel, start + GtpAt.TunnelId);
  if (hasSequence) tree.read(F.sequence, start + GtpAt.Sequence);
  tree.range('Extension headers', start + GtpAt.Extensions, end);
  tree.caption(() => `tunnel ${hex(tunnel, 8)}`);
  tree.layerColumns('GTP', () => nameOf(F.message, message));
};

export const TREES: readonly ProtocolTree[] = [
  { protocol: GTP, fields: F, header: { node: F.gtp, describe: describeGtp } },
];

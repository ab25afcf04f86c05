import { protocol } from '../../tree/field';
import type { ProtocolTree } from '../../tree/visit';
import { SCTP } from './protocol';

const sctp = protocol('sctp', 'SCTP');

export const TREES: readonly ProtocolTree[] = [{ protocol: SCTP, fields: { sctp }, header: { node: sctp } }];

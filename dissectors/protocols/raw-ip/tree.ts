import { protocol } from '../../tree/field';
import type { ProtocolTree } from '../../tree/visit';
import { RAW_IP } from './protocol';

const raw = protocol('raw', 'Raw IP');

export const TREES: readonly ProtocolTree[] = [{ protocol: RAW_IP, fields: { raw }, header: { node: raw } }];

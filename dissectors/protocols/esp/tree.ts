import { protocol } from '../../tree/field';
import type { ProtocolTree } from '../../tree/visit';
import { ESP } from './protocol';

const esp = protocol('esp', 'Encapsulating Security Payload');

export const TREES: readonly ProtocolTree[] = [{ protocol: ESP, fields: { esp }, header: { node: esp } }];

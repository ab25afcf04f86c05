import { ProtocolTable } from './reading/protocol-table';
import * as registry from './registry';

export const KNOWN_PROTOCOLS = new ProtocolTable(Object.values(registry));

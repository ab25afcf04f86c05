import { protocol } from '../../tree/field';
import type { MessageDescriber, ProtocolTree } from '../../tree/visit';
import { DNS } from './protocol';

const dns = protocol('dns', 'DNS');

const describe: MessageDescriber = ({ tree, cursor }, start, end) => {
  tree.open(dns, start, end);
  tree.columns('DNS', () => `${cursor.sourcePort} → ${cursor.destinationPort}`);
  tree.close();
};

export const TREES: readonly ProtocolTree[] = [{ protocol: DNS, fields: { dns }, describe }];

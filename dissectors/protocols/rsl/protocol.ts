import { Protocol } from '../../protocol';
import type { IpaProtocol } from '../ipa/carried';
import { IpaStream } from '../ipa/header';
import { looksLikeRsl } from './messages';
import { RslReader } from './reader';

export const RSL: IpaProtocol = {
  label: 'RSL',
  id: Protocol.Rsl,
  ipa: {
    streams: Array.from({ length: IpaStream.LastRsl + 1 }, (_, trx) => trx),
    looksLike: looksLikeRsl,
    open(state) {
      const reader = state.readerOf(RslReader);
      return (message) => reader.read(message);
    },
  },
};

import type { OpenCapture } from '../types';
import { type Strip, stripsOf, type StripsRequest } from './strips';

function trxStrips({ analysis }: OpenCapture, request: StripsRequest): Strip[] {
  return stripsOf(analysis, request);
}

export const overviewQueries = { trxStrips };

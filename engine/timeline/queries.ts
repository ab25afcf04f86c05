import { placeOfPacket } from './packet-place';

export const timelineQueries = { placeOfPacket };

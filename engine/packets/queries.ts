export const packetsQueries = {};

export const audioQueries = {};

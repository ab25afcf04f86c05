export const ladderQueries = {};

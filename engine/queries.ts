import { audioQueries } from './audio/queries';
import { exportQueries } from './export/queries';
import { ladderQueries } from './ladder/queries';
import { overviewQueries } from './overview/queries';
import { packetsQueries } from './packets/queries';
import { statisticsQueries } from './statistics/queries';
import { timelineQueries } from './timeline/queries';

/** Every question that the window can ask about an open capture. */
export const QUERIES = {
  ...overviewQueries,
  ...timelineQueries,
  ...packetsQueries,
  ...ladderQueries,
  ...statisticsQueries,
  ...audioQueries,
  ...exportQueries,
};

export type QueryName = keyof typeof QUERIES;

export function StatisticsView(): null {
  return null;
}

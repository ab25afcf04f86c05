export function TimelinePane(): null {
  return null;
}

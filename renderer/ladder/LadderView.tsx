export function LadderView(): null {
  return null;
}

export function DetailPane(): null {
  return null;
}

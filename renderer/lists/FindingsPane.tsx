export function FindingsPane(): null {
  return null;
}

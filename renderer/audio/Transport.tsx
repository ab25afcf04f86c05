export function Transport(): null {
  return null;
}

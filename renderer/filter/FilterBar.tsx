export function FilterBar(): null {
  return null;
}

export function OverridesDialog(): null {
  return null;
}

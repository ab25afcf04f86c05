export function ProfileDialog(): null {
  return null;
}

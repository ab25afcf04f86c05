export function ChannelsPane(): null {
  return null;
}

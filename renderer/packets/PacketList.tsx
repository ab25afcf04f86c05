export function PacketList(): null {
  return null;
}

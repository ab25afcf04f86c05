export function PacketDetail(): null {
  return null;
}

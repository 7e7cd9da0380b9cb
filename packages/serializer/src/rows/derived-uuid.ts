// FNV-1a with 128 bits. Programs hand these uuids out before they are saved, so the calculation can never change.
const OFFSET_BASIS = 0x6c62272e07bb014262b821756295c58dn;
const PRIME = 0x1000000000000000000013bn;

/** A uuid that looks like a random one, and is the same for the same text. */
export function derivedUuid(text: string): string {
  let hash = OFFSET_BASIS;
  for (const byte of new TextEncoder().encode(text)) hash = BigInt.asUintN(128, (hash ^ BigInt(byte)) * PRIME);
  const digits = hash.toString(16).padStart(32, '0');
  return digits.replace(/^(.{8})(.{4}).(.{3}).(.{3})/, '$1-$2-4$3-8$4-');
}

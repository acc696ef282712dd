// Numbers in objects of which a large program has very many.

/** Shows the executable's compiler that a field needs only four bytes. It gives eight to any other number. */
export function int32(value: number): number {
  return value | 0;
}

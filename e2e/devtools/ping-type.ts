/** The type of the nth ping. The cycle shows a ping that is out of order, without a new type for each. */
export function pingType(n: number): string {
  return `ping ${n % 97}`;
}

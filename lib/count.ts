const digits = new Intl.NumberFormat('en');

/** Such as "1 reply" and "1,406 replies". */
export function count(number: number, one: string, many = `${one}s`): string {
  return `${number < 1000 ? number : digits.format(number)} ${Math.abs(number) === 1 ? one : many}`;
}

/** Whether a list of `prompts` or `providers` takes in one with these names. With no list, every one is taken in. */
export function isAmong(list: readonly string[] | undefined, names: readonly (string | undefined)[]): boolean {
  const matches = (wanted: string, name: string): boolean =>
    name === wanted || name.startsWith(wanted.endsWith("*") ? wanted.slice(0, -1) : `${wanted}:`);
  return list?.some((wanted) => names.some((name) => name !== undefined && matches(wanted, name))) ?? true;
}

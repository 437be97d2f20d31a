/** Options that take no value in the programs that we judge, so that a `--help` after one is no value. */
const SWITCH =
  /^(?:-[fdxgyrD]+|--(?:no-[\w-]+|force[\w-]*|hard|soft|all|amend|global|write|fix|delete|yes|squash|admin|auto|detach|cached|dry-run))$/;

/** Whether `flag` stands where it is an option: before `--`, and not as the value of another. */
export function hasOwnFlag(args: readonly string[], flag: string): boolean {
  const at = args.indexOf(flag);
  const before = args[at - 1] ?? '';
  if (at === -1 || args.slice(0, at).includes('--')) return false;
  return !before.startsWith('-') || before.includes('=') || SWITCH.test(before);
}

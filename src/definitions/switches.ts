import * as z from 'zod/mini';
import { findCheckout } from '../git/layout';
import { readText } from '../support/files';
import { nearest } from '../support/nearest';
import { Problem } from '../support/problem';
import { parseTypedYaml } from '../support/syntax/yaml';
import { OFF_BY_DEFAULT, RULES, type RuleId } from './catalogue';
import type { Settings } from './inspect';

/** Rule ids as they were typed; one entry may hold several, with commas. */
export interface Switches {
  enable?: readonly string[] | null;
  disable?: readonly string[] | null;
  /** Enables every rule that is not disabled. */
  all?: boolean;
}

const IDS = z.nullish(z.array(z.string()));
const POLICY = z.nullish(z.object({ lint: z.nullish(z.strictObject({ enable: IDS, disable: IDS })) }));

/** Whether a note is reported: by default, then by the policy of the main checkout, then by `flags`. */
export function ruleFilter(flags: Switches, cwd: string): Settings['reports'] {
  const chosen = new Map<RuleId, boolean>();
  const policy = `${findCheckout(cwd)?.main ?? cwd}/.mault/policy.yaml`;
  for (const { enable, disable } of [switchesIn(readText(policy) ?? '', policy), flags]) {
    for (const id of rulesIn(enable)) chosen.set(id, true);
    for (const id of rulesIn(disable)) chosen.set(id, false);
  }
  return ({ rule, unsure }) => chosen.get(rule) ?? (flags.all || !(unsure || OFF_BY_DEFAULT.includes(rule)));
}

function rulesIn(typed: Switches['enable']): RuleId[] {
  const ids = (typed ?? []).flatMap((entry) => entry.split(',')).map((id) => id.trim());
  const unknown = ids.find((id) => !isRule(id));
  if (unknown !== undefined) throw new Problem(`there is no lint rule "${unknown}"`, suggest(unknown));
  return ids.filter(isRule);
}

/** Throws a Problem with the line when the policy's `lint` is not sound. */
export function switchesIn(text: string, file: string): Switches {
  const { value, lineOf } = parseTypedYaml(text, file);
  const policy = POLICY.safeParse(value);
  if (!policy.success) {
    const line = lineOf(policy.error.issues[0]?.path ?? []);
    throw Problem.at(file, line, 'lint must hold just lists of rule ids', 'Write lint: { disable: [body-long] }.');
  }
  const switches = policy.data?.lint ?? {};
  for (const key of ['enable', 'disable'] as const) {
    for (const [index, id] of (switches[key] ?? []).entries()) {
      if (!isRule(id))
        throw Problem.at(file, lineOf(['lint', key, index]), `there is no lint rule "${id}"`, suggest(id));
    }
  }
  return switches;
}

function isRule(id: string): id is RuleId {
  return Object.hasOwn(RULES, id);
}

function suggest(id: string): string {
  return `Did you mean ${nearest(id, Object.keys(RULES))}? docs/lint.md lists them all.`;
}

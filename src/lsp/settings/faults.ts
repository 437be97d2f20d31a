// What is wrong in mault's settings: the policy, the task file, the rulebook and the baseline.
import { BASELINE_FILE, parseBaseline } from '../../checks/ratchet/baseline';
import { parseRulebook } from '../../checks/rulebook/parse';
import { switchesIn } from '../../definitions/switches';
import type { Checkout } from '../../git/layout';
import { allFaults } from '../../policy/faults';
import { parseTask } from '../../policy/parse';
import { tryExamples } from '../../setup/doctor/examples';
import { POLICY_FILE, RULEBOOK_FILE, TASK_FILE } from '../../state/places';
import { loadPolicy, overShipped, readTyped, shippedPolicy } from '../../state/policy-file';
import { attempt } from '../../support/attempt';
import { childOf } from '../../support/paths';
import { isProblem, messageOf, Problem } from '../../support/problem';
import { parseTypedYaml } from '../../support/syntax/yaml';
import { decodeText } from '../../support/text';
import { faultIn, type LiveFinding } from '../diagnostics/finding';

interface Reader {
  rule: string;
  by: LiveFinding['by'];
  /** Throws a Problem for a fault that keeps the file from loading, and returns the others. */
  read(text: string, checkout: Checkout): LiveFinding[];
}

const READERS = new Map<string, Reader>([
  [POLICY_FILE, { rule: 'policy', by: 'doctor', read: readPolicy }],
  [TASK_FILE, { rule: 'task-file', by: 'doctor', read: readTask }],
  [RULEBOOK_FILE, { rule: 'rulebook', by: 'check', read: readRulebook }],
  [BASELINE_FILE, { rule: 'baseline', by: 'check', read: readBaseline }],
]);

export const SETTINGS_FILES = [...READERS.keys()];

/** `draft` stands in for the file. */
export function faultsOfSettings(file: string, draft: string | undefined, checkout: Checkout): LiveFinding[] {
  const reader = READERS.get(file);
  if (!reader) return [];
  try {
    const text = draft === undefined ? readTyped(childOf(checkout.root, file)) : decodeText(Buffer.from(draft));
    return text === undefined ? [] : reader.read(text, checkout);
  } catch (error) {
    const problem = isProblem(error)
      ? error
      : Problem.at(file, 1, `cannot be read: ${messageOf(error)}`, 'Undo the last change to it.');
    return allFaults(problem).map((fault) => faultIn(file, reader.rule, reader.by, fault));
  }
}

function readPolicy(text: string, checkout: Checkout): LiveFinding[] {
  const policy = overShipped([{ file: POLICY_FILE, text }]);
  switchesIn(text, POLICY_FILE);
  const own = policy.rules.slice(shippedPolicy().rules.length);
  const { lineOf } = parseTypedYaml(text, POLICY_FILE);
  return tryExamples({ ...policy, rules: own }, checkout).flatMap(({ id, path, fault }) => {
    if (!fault) return [];
    const line = lineOf(['rules', own.findIndex((rule) => rule.id === id), ...path]);
    return faultIn(
      POLICY_FILE,
      'policy',
      'doctor',
      Problem.at(POLICY_FILE, line, fault, 'Correct the rule or the example.'),
    );
  });
}

/** While the policy is broken, nobody knows which roles there are. */
function readTask(text: string, checkout: Checkout): LiveFinding[] {
  const policy = attempt(() => loadPolicy(checkout, { keep: false }));
  try {
    const roles = (policy ?? shippedPolicy()).roles.map(({ name }) => name);
    parseTask({ file: TASK_FILE, text }, roles);
  } catch (error) {
    if (policy || !isProblem(error) || !error.place?.reason.startsWith('there is no role')) throw error;
  }
  return [];
}

function readRulebook(text: string): LiveFinding[] {
  const { faults, notices } = parseRulebook(text, RULEBOOK_FILE);
  const unused = notices.map((notice): LiveFinding => {
    const [, line = 1, message = notice] = /^[^:]*:(\d+): (.*)/s.exec(notice) ?? [];
    const fix = 'Correct it or delete it; the rest of the rulebook applies.';
    return {
      rule: 'rulebook',
      severity: 'warning',
      file: RULEBOOK_FILE,
      line: Number(line),
      message,
      fix,
      by: 'check',
    };
  });
  return [...faults.map((fault): LiveFinding => ({ ...fault, by: 'check' })), ...unused];
}

function readBaseline(text: string): LiveFinding[] {
  parseBaseline(text);
  return [];
}

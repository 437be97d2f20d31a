// The rules, asked in this process, for tables too long to start a hook for each row. No command here is executed.
import { describe, expect, test } from 'vitest';
import { explain } from '../../src/guard/explain';
import { toolCallOf } from '../../src/hosts/claude/tools';
import { formatRefusal } from '../../src/rules/refusal';
import { advisedCommands, makeShop } from './shop';

export function refusalOf(shop, call, { role = undefined, cwd = shop.own } = {}) {
  const filled = JSON.parse(
    JSON.stringify(call).replace(/@(main|own|other|home|alias|base)@/g, (_, name) => shop[name]),
  );
  const [tool, input] = typeof filled === 'string' ? ['Bash', { command: filled }] : filled;
  const caller = { cwd, projectDir: shop.own };
  return explain({ call: toolCallOf(tool, input), caller, env: shop.env, isEvent: false, role }).refusal;
}

/**
 * `table` maps a rule's id, or "allowed", to calls: a shell command, or a tool with its input. Every command that
 * a refusal advises is then put to the same role, and must pass.
 */
export function verdicts(title, table, { role = 'worker', prepare = (_shop) => {}, as = undefined, ...options } = {}) {
  describe(title, () => {
    const shop = makeShop(role, options);
    prepare(shop);
    const rows = Object.entries(table).flatMap(([rule, calls]) => rowsOf(calls).map((call) => [rule, call]));
    test.each(rows)('%s: %j', (rule, call) => {
      const refusal = refusalOf(shop, call, { role: as });
      expect(refusal?.rule ?? 'allowed', refusal?.fact).toBe(rule);
      for (const command of refusal ? advisedCommands(formatRefusal(refusal)) : []) {
        expect(refusalOf(shop, command, { role: as }), command).toBeUndefined();
      }
    });
  });
}

/** A string holds one command a line. */
function rowsOf(calls) {
  return typeof calls === 'string' ? calls.trim().split(/\n\s*/) : calls;
}

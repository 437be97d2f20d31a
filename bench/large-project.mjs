// A made-up project in a folder of its own, for the benchmarks of the checks.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

export const RULEBOOK = `version: 1
deprecatedPatterns:
  - { id: no-moment, import: moment }
  - { id: no-var, pattern: '^\\s*var\\s' }
rules:
  - { id: no-log, severity: warning, files: "src/**", assertions: [{ type: forbidden_pattern, pattern: 'console\\.log\\(' }] }
`;

export const typescript = (n, part) => `/** Totals the orders of one account. */
export function total${n}x${part}(orders: Order[], rate: number): Summary {
  const open = orders.filter((order) => order.state === 'open' && order.items.length > ${part});
  let sum = 0;
  for (const order of open) {
    sum += order.items.reduce((all, item) => all + item.price * item.count, 0);
  }
  return { label: \`account ${n}: \${open.length}\`, total: Math.round(sum * rate) };
}
`;

const python = (n, part) => `def total_${n}_${part}(orders, rate):
    """Totals the orders of one account."""
    live = [order for order in orders if order.state == "open" and len(order.items) > ${part}]
    total = 0
    for order in live:
        total += sum(item.price * item.count for item in order.items)
    return {"label": f"account ${n}: {len(live)}", "total": round(total * rate)}

`;

export const base = mkdtempSync(join(tmpdir(), 'mault-bench-'));
export const root = join(base, 'shop');
export const env = { PATH: process.env.PATH, HOME: base, GIT_CONFIG_NOSYSTEM: '1' };
export const git = (...args) =>
  execFileSync('git', ['-c', 'user.name=b', '-c', 'user.email=b@example.com', '-c', 'gc.auto=0', ...args], {
    cwd: root,
    env,
  });
export const isPython = (n) => n % 5 === 0;
export const pathOf = (n) => `src/area${n % 20}/part${n % 500}/unit${n}.${isPython(n) ? 'py' : 'ts'}`;

export function write(path, text) {
  mkdirSync(dirname(join(root, path)), { recursive: true });
  writeFileSync(join(root, path), text);
  return text.length;
}

export function makeProject(files) {
  let bytes = write('docs/mault.yaml', RULEBOOK);
  for (let n = 0; n < files; n++) {
    const body = Array.from({ length: 8 }, (_, part) => (isPython(n) ? python : typescript)(n, part)).join('\n');
    const head = isPython(n) ? 'import os' : "import type { Order, Summary } from '../../types';";
    bytes += write(pathOf(n), `${head}\n\n${body}${n % 50 === 1 ? "fetch('https://api.example.com');\n" : ''}`);
  }
  git('init', '-q');
  git('add', '-A');
  git('commit', '-qm', 'Start');
  return bytes;
}

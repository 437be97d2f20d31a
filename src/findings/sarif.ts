import { version } from '../../package.json';
import type { Finding } from './finding';
import { withGuide } from './guides';

const SCHEMA = 'https://json.schemastore.org/sarif-2.1.0.json';

/** SARIF 2.1.0, as code scanning services and editors read it. */
export function sarif(findings: readonly Finding[]): string {
  const ids = [...new Set(findings.map(({ rule }) => rule))].sort();
  const rules = ids.map((id) => ({ id, shortDescription: { text: literal(id) } }));
  const results = findings.map(({ rule, severity, file, line, column = 1, message, fix }) => ({
    ruleId: rule,
    ruleIndex: ids.indexOf(rule),
    level: severity,
    message: { text: literal(`${message}\nFix: ${withGuide(fix, rule)}`) },
    locations: [
      {
        physicalLocation: {
          artifactLocation: { uri: uriOf(file), uriBaseId: '%SRCROOT%' },
          region: { startLine: Math.max(line, 1), startColumn: Math.max(column, 1) },
        },
      },
    ],
  }));
  const run = { tool: { driver: { name: 'mault', version, rules } }, columnKind: 'utf16CodeUnits', results };
  return JSON.stringify({ $schema: SCHEMA, version: '2.1.0', runs: [run] }, null, 2);
}

/** In a SARIF message, single braces mark a placeholder. */
function literal(text: string): string {
  return text.replace(/[{}]/g, '$&$&');
}

function uriOf(file: string): string {
  const wellFormed = Buffer.from(file).toString();
  return wellFormed.split('/').map(encodeURIComponent).join('/');
}

import schema from '@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json';
import Ajv from 'ajv';
import draft4 from 'ajv/lib/refs/json-schema-draft-04.json';
import { describe, expect, test } from 'vitest';
import { REPORTERS } from '../../src/findings/report';

const plain = { rule: 'file-length', severity: 'error', file: 'src/a.ts', line: 3, message: 'Long.', fix: 'Split.' };
const awkward = {
  rule: 'A,B:1',
  severity: 'warning',
  file: 'app/[id]/50% café#1.ts',
  line: 7,
  column: 5,
  message: 'Has {0}\n::error::forged \u001b[31m',
  fix: '100%',
};

function schemaErrors(log) {
  const ajv = new Ajv({ schemaId: 'id', meta: false, format: 'full' }).addMetaSchema(draft4);
  ajv.validate(schema, log);
  return ajv.errors;
}

describe('sarif', () => {
  test.each([[[]], [[plain]], [[plain, awkward, plain]]])('validates against the schema: %#', (findings) => {
    expect(schemaErrors(JSON.parse(REPORTERS.sarif(findings)))).toBeNull();
  });

  test('the schema refuses a level that SARIF lacks', () => {
    expect(schemaErrors(JSON.parse(REPORTERS.sarif([{ ...plain, severity: 'fatal' }])))).not.toBeNull();
  });

  test('a result names its rule, its place and its fix', () => {
    const [run] = JSON.parse(REPORTERS.sarif([plain, awkward])).runs;
    expect(run.results.map(({ ruleIndex }) => run.tool.driver.rules[ruleIndex].id)).toEqual(['file-length', 'A,B:1']);
    expect(run.results[0].message.text).toBe('Long.\nFix: Split. Guide: mault guide size');
    expect(run.results[1].message.text).toContain('Has {{0}}');
    expect(run.results[1].locations[0].physicalLocation).toMatchObject({
      artifactLocation: { uri: 'app/%5Bid%5D/50%25%20caf%C3%A9%231.ts' },
      region: { startLine: 7, startColumn: 5 },
    });
  });
});

test('a GitHub annotation is one line that no message can break out of', () => {
  expect(REPORTERS.github([plain, awkward]).split('\n')).toEqual([
    '::error file=src/a.ts,line=3,col=1,title=file-length::Long.%0AFix: Split. Guide: mault guide size',
    '::warning file=app/[id]/50%25 café#1.ts,line=7,col=5,title=A%2CB%3A1::Has {0} ::error::forged \\u001b[31m%0AFix: 100%25',
    '1 error, 1 warning',
  ]);
});

test('a text line is file:line:col: severity [rule] message', () => {
  expect(REPORTERS.text([plain])).toBe(
    'src/a.ts:3:1: error [file-length] Long.\n  fix: Split. Guide: mault guide size\n1 error, 0 warnings',
  );
});

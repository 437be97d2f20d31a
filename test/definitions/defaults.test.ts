import { expect, test } from 'vitest';
import { AGENT, agent, rulesOn, SKILL, skill, skillWith, TOKEN } from './samples';

const UNMARKED = `API_KEY=${TOKEN.slice(4)}`;

test.each([
  ['name-duplicate:2', { 'skills/a/pdf/SKILL.md': skill(), 'skills/b/pdf/SKILL.md': skill() }],
  ['skill-readme:1', skillWith({ 'README.md': '' })],
  ['link-chain:1', skillWith({ 'a.md': '[b](b.md)', 'b.md': '' }, skill({}, '[a](a.md)'))],
  ['persona-opener:5', { [SKILL]: skill({}, 'You are an expert in PDFs.') }],
  ['marketing-words:5', { [SKILL]: skill({}, 'A world-class reader.') }],
  ['agent-output-format:5', { [AGENT]: agent({}, 'Look at each of the files with care. '.repeat(5)) }],
  ['body-long:301', { [AGENT]: agent({}, 'Report what you find.\n'.repeat(300)) }],
  ['field-unknown:4', { [SKILL]: skill({ category: 'documents' }) }],
  [
    'description-when:3',
    { [SKILL]: skill({ description: 'Extracts text and tables from PDF files, and fills forms.' }) },
  ],
  ['field-unknown:4', { [SKILL]: skill({ agents: '[codex]' }) }],
  ['field-value:2', { 'templates/skeleton/SKILL.md': skill({ name: '[TODO: its name]' }) }],
  ['credential:1', skillWith({ 'references/keys.md': `Example: ${TOKEN}` })],
  ['script-cannot-run:1', skillWith({ 'scripts/a.sh': '#!/bin/sh\n' }, skill({}, 'Read `scripts/a.sh` first.'))],
  [
    'eval-gap:1 eval-gap:1',
    skillWith({ 'evals/evals.json': JSON.stringify({ evals: ['a', 'b'].map((input) => ({ input, judge: 'c' })) }) }),
  ],
  ['credential:1', skillWith({ 'references/api.md': UNMARKED })],
  ['credential:1', skillWith({ 'tests/test_api.py': TOKEN })],
  ['link-broken:1', skillWith({ 'a.md': '[b](b.md)' }, skill({}, '[a](a.md)'))],
])('reports %s only when asked, case %#', (rules, files) => {
  expect([rulesOn(files, { all: false }), rulesOn(files)]).toEqual(['', rules]);
});

test.each([
  ['field-unknown:4', { [SKILL]: skill({ triggers: '[pdf]' }) }],
  ['field-unknown:4', { [SKILL]: skill({ 'user-invokable': true }) }],
  ['field-unknown:4', { [AGENT]: agent({ temperature: 0.2 }) }],
  ['credential:1', skillWith({ 'scripts/a.py': UNMARKED })],
])('reports %s unasked, case %#', (rules, files) => {
  expect(rulesOn(files, { all: false })).toBe(rules);
});
